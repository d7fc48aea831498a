#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/boundary/detail/kinds/bounce_back.hpp>
#include <meniscus/boundary/detail/kinds/closed_gap.hpp>
#include <meniscus/boundary/detail/kinds/interpolated_wall.hpp>
#include <meniscus/boundary/detail/kinds/periodic.hpp>
#include <meniscus/boundary/detail/kinds/surface_load.hpp>
#include <meniscus/boundary/detail/kinds/symmetry.hpp>
#include <meniscus/boundary/detail/rule_list.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_side.hpp>
#include <meniscus/models/pseudopotential/detail/walls/contact_angle.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wall_density.hpp>

namespace meniscus::detail {

/// Every kind of boundary, from the general to the special. A later kind is offered each link and
/// site first. Within each stage of a step it is applied later, and so may read what the earlier
/// kinds have made.
using AllKinds = KindList<Periodic, Symmetry, BounceBack, OpenSide, ClosedGap, InterpolatedWall,
                          ContactAngle, WallDensity, SurfaceLoad>;

template <class Real>
using BoundaryRules = RuleList<Real, AllKinds>;

}  // namespace meniscus::detail
