#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/units/units.hpp>
#include <optional>
#include <string>

namespace meniscus::detail {

/// Throws an InputError that names `owner` if a shape is a mesh with a hole that matters to a grid.
void require_no_hole(const Shape& shape, std::string_view owner, const Grid& grid,
                     const std::optional<Units>& units = {});

/// Returns a warning if a shape is a mesh that seems to have the wrong scale or offset for the
/// grid. Otherwise the result is empty. A solid need hold no node if it cuts a link.
std::string placement_warning(const Shape& shape, bool is_solid, const Grid& grid,
                              const std::optional<Units>& units = {});

}  // namespace meniscus::detail
