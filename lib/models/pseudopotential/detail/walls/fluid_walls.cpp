#include <meniscus/models/pseudopotential/detail/walls/fluid_walls.hpp>

namespace meniscus::detail {

BoundaryKinds make_boundary_kinds() { return AllKinds::make(); }

}  // namespace meniscus::detail
