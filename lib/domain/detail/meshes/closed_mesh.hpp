#pragma once

#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>

namespace meniscus::detail {

/// Joins loose triangles at their common corners, and sorts them into shells. Throws an InputError
/// that says where, unless every edge belongs to an even number of triangles. Its message continues
/// a sentence that begins with the name of the mesh.
TriangleMesh closed_mesh(std::vector<Corners> loose);

}  // namespace meniscus::detail
