#pragma once

#include <memory>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>
#include <meniscus/units/units.hpp>
#include <optional>
#include <string>

namespace meniscus::detail {

class Surface;

/// The distance function of a mesh whose point p lies at `scale` p + `offset` in the grid.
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
  /// is to meet it, even at either end.
  [[nodiscard]] std::optional<double> first_hit(const Grid& grid, bool repeats, const Vector& from,
                                                const Vector& to) const;
  /// Returns the bounds in the grid's coordinates.
  [[nodiscard]] Bounds bounds() const;

  std::shared_ptr<const Surface> surface;
  double scale;
  Vector offset;
};

/// Returns a warning if a shape is a mesh that seems to have the wrong scale or offset for the
/// grid. Otherwise the result is empty.
std::string placement_warning(const Shape& shape, const Grid& grid,
                              const std::optional<Units>& units = {});

}  // namespace meniscus::detail
