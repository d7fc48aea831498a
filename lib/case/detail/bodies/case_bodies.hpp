#pragma once

#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

// Each of these reads one table in the case's own units, with its shape as `read_shape` gives it.
Region read_region(const Section& section, const Grid& grid);
Solid read_solid(const Section& section, const Grid& grid);
Side read_side(const Section& section, const Grid& grid);

/// Checks a wall that has been read from a section, and cites the line of a fault.
void check_wall_in(const Section& section, const Wall& wall);

}  // namespace meniscus::detail
