#include <meniscus/models/immiscible/detail/mixture.hpp>
#include <meniscus/models/properties.hpp>
#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/problem/detail/model_choice.hpp>

namespace meniscus {

Properties derive_properties(const Fluid& fluid, const Scheme& scheme) {
  detail::refuse_other_model({{}, fluid, scheme});
  if (detail::is_immiscible(fluid)) return detail::Mixture(fluid, scheme).properties();
  return detail::Model::of(fluid, scheme)->properties();
}

}  // namespace meniscus
