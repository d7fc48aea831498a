#pragma once

#include <filesystem>
#include <meniscus/domain/shape.hpp>

namespace meniscus {

/// Places a mesh in the grid: the point p of the file lies at the position scale * p + offset.
struct MeshOptions {
  /// The number of grid spacings in one unit of the file.
  double scale = 1;
  /// The position of the file's origin, in grid spacings.
  Vector offset{};
};

/// Reads a closed surface from an STL file, text or binary, as the shape that it encloses. The
/// shape's distance is that to the nearest triangle, so walls lie at their true position. It
/// continues across periodic boundaries. A grid of two dimensions cuts it in the plane z = 0.
/// docs/meshes.md has the rules for several shells, and for the sides of the domain.
/// @param path The file, with at most 5 million triangles.
/// @param options The scale and the offset.
/// @throws InputError if the file cannot be read, is damaged or too large, or is not closed, or if
///   an option is not finite or the scale is not above 0.
Shape read_mesh(const std::filesystem::path& path, const MeshOptions& options = {});

}  // namespace meniscus
