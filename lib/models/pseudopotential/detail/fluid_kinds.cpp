#include <meniscus/boundary/detail/kinds/bounce_back.hpp>
#include <meniscus/boundary/detail/kinds/closed_gap.hpp>
#include <meniscus/boundary/detail/kinds/interpolated_wall.hpp>
#include <meniscus/boundary/detail/kinds/periodic.hpp>
#include <meniscus/boundary/detail/kinds/surface_load.hpp>
#include <meniscus/boundary/detail/kinds/symmetry.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_side.hpp>
#include <meniscus/models/pseudopotential/detail/walls/contact_angle.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wall_density.hpp>

namespace meniscus::detail {

// `FluidProgram` adds their rules in the same order.
BoundaryKinds fluid_kinds(const EquationOfState& eos, const FlatInterface* interface) {
  BoundaryKinds kinds =
      kinds_of<Periodic, Symmetry, BounceBack, OpenSide, ClosedGap, InterpolatedWall>();
  kinds.push_back(std::make_unique<ContactAngle>(wetting_range(eos, interface)));
  kinds.push_back(std::make_unique<WallDensity>(eos));
  kinds.push_back(std::make_unique<SurfaceLoad>());
  return kinds;
}

}  // namespace meniscus::detail
