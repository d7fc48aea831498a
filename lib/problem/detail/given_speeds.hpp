#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/problem/problem.hpp>

// The speeds that a problem gives. Those of a function are known only from a sample of the nodes.

namespace meniscus::detail {

/// Returns the highest speed of a solid's wall, at the sampled nodes that lie next to it.
double sampled_wall_speed(const Solid& solid, const Grid& grid);

/// Returns the highest speed of the initial state, the sides and the walls.
double highest_given_speed(const Problem& problem);

}  // namespace meniscus::detail
