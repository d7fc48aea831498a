#include <meniscus/solver/detail/model.hpp>
#include <meniscus/solver/properties.hpp>

namespace meniscus {

Properties derive_properties(const Fluid& fluid, const Scheme& scheme) {
  return detail::Model(fluid, scheme).properties();
}

}  // namespace meniscus
