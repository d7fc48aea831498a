#pragma once

#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>

namespace meniscus::detail {

/// An edge that lacks a triangle on one side, in the direction of the triangle that it has.
using OpenEdge = std::array<int, 2>;

/// The widest crack that is stitched, in nodes.
constexpr double widest_crack = 0.2;
/// The widest circle that fits into a patch that is always harmless, in nodes.
constexpr double widest_patch = 0.3;

/// Appends the triangles that close a mesh, and moves no vertex. It stitches the rims that run side
/// by side, and then fills the loops that remain, like Barequet and Sharir, "Filling gaps in the
/// boundary of a polyhedron" (1995).
///
/// `node` is the grid's spacing in the mesh's units. Returns the number of triangles that are too
/// wide to be harmless. They come last. Throws InputError, as `closed_mesh` does.
std::size_t add_patches(TriangleMesh& mesh, std::vector<OpenEdge> open, double node);

}  // namespace meniscus::detail
