#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>

namespace meniscus::detail {

struct CaseShape {
  Shape shape;
  /// Only a round shape has a centre, about which it can rotate, and a largest radius.
  std::optional<Vector> center;
  double radius = 0;
};

/// Reads the shape of a [[liquid]], [[gas]], [[solid]] or [[side]] table, which may also hold
/// `other_keys`, in the case's own units. An image and a mesh count nodes, so their shapes are left
/// empty until the problem is on the lattice.
CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys);

Shape read_mesh_in(const Section& section, const Grid& grid, const std::filesystem::path& folder);

/// Applies the table's key `repeat`, if it has one.
Shape with_copies(const Section& section, const Shape& shape, const Grid& grid);

/// Whether a [[liquid]], [[gas]] or [[solid]] table has shape = "image", or "mesh".
bool is_image(const Section& section);
bool is_mesh(const Section& section);

/// Returns whether a table has any key of a shape, for a table in which the shape is optional.
bool has_shape(const Section& section);

}  // namespace meniscus::detail
