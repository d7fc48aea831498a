#include <meniscus/boundary/detail/all_kinds.hpp>

namespace meniscus::detail {

BoundaryKinds make_boundary_kinds() { return AllKinds::make(); }

}  // namespace meniscus::detail
