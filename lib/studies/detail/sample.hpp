#pragma once

#include <meniscus/problem/problem.hpp>

// Each measurement sets its own forces, initial state and ends around the sample of a case.

namespace meniscus::detail::studies {

/// Returns the fluid and the solids of a problem, at rest. Of its sides, only the walls and the
/// symmetries beside the axis are kept.
Problem bare_sample(const Problem& given, int axis);

/// Makes a bare sample periodic along the axis, if it is not, by adding its mirror image. The
/// sample's ends then have a uniform pressure, as in a permeameter.
Problem periodic_sample(Problem sample, int axis);

/// Moves the shapes of a bare sample along the axis, and cuts them off at the sample's two ends.
Problem moved_sample(Problem sample, int axis, Index first_layer);

/// Calls a function with the wall of the domain, of each side and of each solid.
void for_each_wall(Problem& problem, const std::function<void(Wall&)>& visit);

}  // namespace meniscus::detail::studies
