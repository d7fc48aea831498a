#pragma once

#include <memory>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>
#include <optional>

namespace meniscus::detail {

class Surface;

/// The distance function of a mesh whose turned point p lies at `scale` p + `offset` in the grid.
struct MeshDistance {
  /// The distance to a mesh at some periodic image of a point.
  struct Nearest {
    double distance;
    Vector point;
  };

  double operator()(const Vector& point) const;
  /// Does for a mesh what `Grid::distance` does, and cuts the result off at `limit` and -`limit`.
  /// Beyond both 10 and a quarter of `limit`, its magnitude may be up to 2% too large.
  ///
  /// Like a box of a case file, a mesh has no face where a flat end of it reaches a side of the
  /// domain. A periodic axis counts only if one shell spans it, and the mesh then has no periodic
  /// images along that axis.
  [[nodiscard]] Nearest nearest(const Grid& grid, bool repeats, const Vector& point,
                                double limit) const;
  /// Returns the fraction of the way from `from` to `to` at which that segment first meets the
  /// surface, if it does. It starts in the grid, and is at most a link long. To touch the surface
  /// is to meet it, even at either end. Faces that are buried in the mesh do not count.
  [[nodiscard]] std::optional<double> first_hit(const Grid& grid, bool repeats, const Vector& from,
                                                const Vector& to) const;
  /// Returns the bounds in the grid's coordinates.
  [[nodiscard]] Bounds bounds() const;
  /// Returns a point of the grid in the coordinates of `surface`.
  [[nodiscard]] Vector unplaced(const Vector& point) const;

  std::shared_ptr<const Surface> surface;
  double scale;
  Vector offset;
};

/// How a mesh meets the sides of a grid.
struct MeshFit {
  /// In nodes, for the round-off of a file in other units.
  static constexpr double slack = 1e-3;

  MeshFit(const MeshDistance& mesh, const Grid& grid);

  /// In the grid's coordinates; see `Surface`.
  Bounds bounds, longest_shells;
  /// Whether the mesh has periodic images along each axis.
  std::array<bool, 3> wraps{};
  Faces open_faces = 0;
};

}  // namespace meniscus::detail
