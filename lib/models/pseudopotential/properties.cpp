#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/models/pseudopotential/properties.hpp>

namespace meniscus {

Properties derive_properties(const Fluid& fluid, const Scheme& scheme) {
  return detail::Model::of(fluid, scheme)->properties();
}

}  // namespace meniscus
