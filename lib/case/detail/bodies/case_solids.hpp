#pragma once

#include <meniscus/case/detail/bodies/case_shapes.hpp>

namespace meniscus::detail {

/// Reads one [[solid]] table, and adds to `warnings` if its image may have been misinterpreted.
Solid read_solid(const Section& section, const Grid& grid, const MaskSource& masks,
                 std::vector<std::string>& warnings);

/// Checks a wall that has been read from a section, and cites the line of a fault.
void check_wall_in(const Section& section, const Wall& wall);

}  // namespace meniscus::detail
