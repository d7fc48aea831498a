#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/units/conversion.hpp>

namespace meniscus::detail {

struct CaseShape {
  Shape shape;
  /// Only a round shape has a centre, about which it can rotate.
  std::optional<Vector> center;
};

/// Reads the shape of a [[liquid]], [[gas]], [[solid]] or [[side]] table, which may also hold
/// `other_keys`. The shape can come from a file only if the case's `folder` is given. The shape of
/// an image is left empty, for `CaseImages` to fill in.
CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys,
                     const std::optional<std::filesystem::path>& folder);

/// Applies the table's key `repeat`, if it has one.
Shape with_copies(const Section& section, const Shape& shape, const Grid& grid);

/// Whether a [[liquid]], [[gas]] or [[solid]] table has shape = "image".
bool is_image(const Section& section);

/// Whether such a table has shape = "mesh". Unlike `is_image`, it refuses no unknown shape.
bool is_mesh(const Entry& table);

/// Returns the keys of shapes and solids that have a unit, and are in no table of parameters.
std::vector<std::pair<std::string, Quantity>> quantities_of_bodies();

/// Returns whether a table has any key of a shape, for a table in which the shape is optional.
bool has_shape(const Section& section);

}  // namespace meniscus::detail
