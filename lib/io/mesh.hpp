#pragma once

#include <filesystem>
#include <meniscus/domain/shape.hpp>

namespace meniscus {

/// Places a mesh in the grid: the point p of the file is turned by `rotation`, and then lies at
/// the position scale * p + offset.
struct MeshOptions {
  /// The number of grid spacings in one unit of the file.
  double scale = 1;
  /// The position of the file's origin, in grid spacings.
  Vector offset{};
  /// The angles in degrees about the file's x axis, then y, then z, by the right-hand rule.
  Vector rotation{};
};

/// Reads a surface from an STL file, text or binary, as the shape that it encloses. The
/// shape's distance is that to the nearest triangle, so walls lie at their true position. It
/// continues across periodic boundaries. A grid of two dimensions cuts it in the plane z = 0.
/// docs/meshes.md has the rules for several shells, and for the sides of the domain.
/// Small defects are mended. A hole that matters is refused when a problem with the shape is
/// checked, because that depends on the grid.
/// @param path The file, with at most 5 million triangles.
/// @param options The scale, the offset and the rotation.
/// @throws InputError if the file cannot be read, is damaged or too large, or is flat, or if
///   an option is not finite or the scale is not above 0.
Shape read_mesh(const std::filesystem::path& path, const MeshOptions& options = {});

}  // namespace meniscus
