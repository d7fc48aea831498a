#pragma once

#include <algorithm>
#include <array>
#include <meniscus/domain/detail/meshes/rotation.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <vector>

namespace meniscus::detail {

/// The smallest box with edges along the axes that holds some points.
struct Bounds {
  void include(const Vector& point) {
    for (std::size_t a = 0; a < 3; ++a) {
      min[a] = std::min(min[a], point[a]);
      max[a] = std::max(max[a], point[a]);
    }
  }
  [[nodiscard]] Vector sides() const { return difference(max, min); }
  [[nodiscard]] Vector center() const { return moved(min, sides(), 0.5); }
  [[nodiscard]] Vector nearest_to(Vector point) const {
    for (std::size_t a = 0; a < 3; ++a) point[a] = std::min(std::max(point[a], min[a]), max[a]);
    return point;
  }

  Vector min{HUGE_VAL, HUGE_VAL, HUGE_VAL}, max{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

/// A set of the six faces of a mesh's bounds.
using Faces = unsigned;
constexpr Faces lower_face(std::size_t axis) { return 1U << (2 * axis); }
constexpr Faces upper_face(std::size_t axis) { return 2U << (2 * axis); }

constexpr std::size_t most_triangles = 5'000'000;

using Corners = std::array<Vector, 3>;

struct Triangle {
  std::array<int, 3> vertices;
  int shell = 0;
  /// A cap is a triangle that lies flat in a face of the bounds, such as the end of a pipe.
  Faces cap_of = 0;
};

/// A set of connected triangles that is closed by itself.
struct Shell {
  /// It has the triangles from `first` to just before `end`.
  std::size_t first = 0, end = 0;
  Bounds bounds;
  /// 1 if the order of the corners makes every normal point outwards, -1 if it makes every normal
  /// point inwards, and 0 if the triangles disagree.
  int facing = 0;
  /// So many of its last triangles are not in the file, and span openings that a grid may resolve.
  std::size_t wide_patches = 0;
};

struct TriangleMesh {
  [[nodiscard]] Corners corners(const Triangle& triangle) const {
    const auto [a, b, c] = triangle.vertices;
    return {vertices[a], vertices[b], vertices[c]};
  }

  std::vector<Vector> vertices;
  std::vector<Triangle> triangles;
  std::vector<Shell> shells;
  Bounds bounds;
  /// This has been applied to the vertices of the file.
  Rotation rotation;
};

inline Vector centroid(const Corners& corners) {
  return scaled(moved(moved(corners[0], corners[1], 1), corners[2], 1), 1.0 / 3);
}

inline Vector side_of(const Corners& corners, std::size_t k) {
  return difference(corners[(k + 1) % 3], corners[k]);
}

inline std::size_t longest_side(const Corners& corners) {
  std::size_t longest = 0;
  for (std::size_t k = 1; k < 3; ++k) {
    if (norm(side_of(corners, k)) > norm(side_of(corners, longest))) longest = k;
  }
  return longest;
}

/// Cuts a triangle at the middle of its longest side.
inline std::array<Corners, 2> halves_of(const Corners& corners) {
  const std::size_t k = longest_side(corners);
  std::array<Corners, 2> halves{corners, corners};
  halves[0][k] = halves[1][(k + 1) % 3] = moved(corners[k], side_of(corners, k), 0.5);
  return halves;
}

/// Returns the normal whose length is twice the area.
inline Vector area_normal(const Corners& corners) {
  return cross(difference(corners[1], corners[0]), difference(corners[2], corners[0]));
}

}  // namespace meniscus::detail
