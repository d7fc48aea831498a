#pragma once

#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>

namespace meniscus::detail {

/// Joins loose triangles at their common corners, turns them, and sorts them into shells. Patches
/// are added until every edge belongs to an even number of triangles, for a grid with the spacing
/// `node`. The message of an InputError continues a sentence that begins with the name of the mesh.
TriangleMesh closed_mesh(std::vector<Corners> loose, const Rotation& rotation, double node);

}  // namespace meniscus::detail
