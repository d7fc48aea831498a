#pragma once

#include <meniscus/domain/detail/meshes/surface.hpp>

namespace meniscus::detail {

/// What a grid sees of a mesh, in the mesh's units.
struct GridView {
  Bounds box;
  /// The spacing of the grid.
  double node;
  Faces open_faces;
  bool is_inverted;
};

/// Returns a point in view at which the surface depends on a wide patch, if there is one. The caps
/// in open faces do not count, nor does a patch that is buried in the mesh.
std::optional<Vector> hole_within(const Surface& surface, const GridView& view);

}  // namespace meniscus::detail
