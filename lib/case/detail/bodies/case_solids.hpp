#pragma once

#include <meniscus/case/detail/bodies/case_shapes.hpp>

namespace meniscus::detail {

/// Reads one [[solid]] table, with its shape as `read_shape` gives it.
Solid read_solid(const Section& section, const Grid& grid, const std::filesystem::path& folder);

/// Checks a wall that has been read from a section, and cites the line of a fault.
void check_wall_in(const Section& section, const Wall& wall);

}  // namespace meniscus::detail
