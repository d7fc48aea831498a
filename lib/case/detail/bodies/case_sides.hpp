#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/side.hpp>

namespace meniscus::detail {

/// Reads one [[side]] table. Only `check_side` can tell whether its values make sense.
Side read_side(const Section& section, const Grid& grid);

}  // namespace meniscus::detail
