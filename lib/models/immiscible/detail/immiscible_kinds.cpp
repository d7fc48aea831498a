#include <meniscus/models/immiscible/detail/immiscible_program.hpp>

namespace meniscus::detail {

BoundaryKinds immiscible_kinds() {
  return kinds_of<Periodic, Symmetry, BounceBack, MixtureSides, BlockedLinks, InterpolatedWall,
                  WallLevel, SurfaceLoad>();
}

}  // namespace meniscus::detail
