#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/segment.hpp>
#include <meniscus/domain/detail/meshes/surface.hpp>

namespace meniscus::detail {
namespace {

Bounds placed(const MeshDistance& mesh, const Bounds& bounds) {
  return {moved(mesh.offset, bounds.min, mesh.scale), moved(mesh.offset, bounds.max, mesh.scale)};
}

/// The point and the lengths of the search are those of the grid.
double placed_distance(const MeshDistance& mesh, const Vector& point,
                       const Surface::Search& search) {
  const double scale = mesh.scale;
  const Surface::Search unscaled{search.limit / scale, search.depth_limit / scale,
                                 search.exact_within / scale, search.open_faces};
  const double found = mesh.surface->distance(mesh.unplaced(point), unscaled);
  return found >= unscaled.limit ? search.limit : found * scale;
}

/// Calls `visit(image)` for the other periodic images of a point that may be within `reach` of the
/// mesh. It returns the reach for those that follow.
template <class Visit>
void for_each_image(const Grid& grid, const MeshFit& fit, const Vector& point, double reach,
                    const Visit& visit) {
  const Vector period = position_of(grid.size());
  const Vector shift = position_of(grid.shift());
  const auto is_in_reach = [&](std::size_t a, int periods, double coordinate) {
    if (!fit.wraps[a]) return periods == 0;
    return std::max(fit.bounds.min[a] - coordinate, coordinate - fit.bounds.max[a]) <= reach;
  };
  for (const int k : {0, -1, 1}) {
    const double z = point[2] + k * period[2];
    if (!is_in_reach(2, k, z)) continue;
    for (const int j : {0, -1, 1}) {
      const double y = point[1] + j * period[1];
      if (!is_in_reach(1, j, y)) continue;
      for (const int i : {0, -1, 1}) {
        Vector image{point[0] + i * period[0] - j * shift[1] - k * shift[2], y, z};
        if ((i == 0 && j == 0 && k == 0) || !is_in_reach(0, i, image[0])) continue;
        if (!fit.wraps[0]) image = {grid.wrap_point({image[0], 0, 0})[0], y, z};
        reach = visit(image);
      }
    }
  }
}

}  // namespace

MeshFit::MeshFit(const MeshDistance& mesh, const Grid& grid)
    : bounds(mesh.bounds()), longest_shells(placed(mesh, mesh.surface->longest_shells())) {
  for (std::size_t a = 0; a < 3; ++a) {
    const auto last = static_cast<double>(grid.size()[a] - 1);
    wraps[a] = grid.periodic()[a] &&
               (longest_shells.min[a] > slack || longest_shells.max[a] < last - slack);
    if (wraps[a] || bounds.max[a] < -slack || bounds.min[a] > last + slack) continue;
    if (bounds.min[a] <= slack) open_faces |= lower_face(a);
    if (bounds.max[a] >= last - slack) open_faces |= upper_face(a);
  }
}

Vector MeshDistance::unplaced(const Vector& point) const {
  const Vector moved_back = difference(point, offset);
  return {moved_back[0] / scale, moved_back[1] / scale, moved_back[2] / scale};
}

double MeshDistance::operator()(const Vector& point) const {
  return placed_distance(*this, point, {});
}

Bounds MeshDistance::bounds() const { return placed(*this, surface->bounds()); }

MeshDistance::Nearest MeshDistance::nearest(const Grid& grid, bool repeats, const Vector& point,
                                            double limit) const {
  // Walls ask only about points within a link of the surface. Without a limit, a search among
  // overlapping shells goes far astray before it finds that surface.
  constexpr double link = 1.5;
  if (limit > link) {
    const Nearest close = nearest(grid, repeats, point, link);
    if (std::abs(close.distance) < 0.999 * link) return close;
  }
  const MeshFit fit(*this, grid);
  Surface::Search search{limit, limit, std::max(limit / 4, 10.0), fit.open_faces};
  Nearest best{placed_distance(*this, point, search), point};
  if (!repeats || best.distance <= -limit) return best;
  search.limit = std::max(best.distance, 0.0);
  for_each_image(grid, fit, point, search.limit, [&](const Vector& image) {
    const double trial = placed_distance(*this, image, search);
    if (trial < best.distance) best = {trial, image};
    return search.limit = std::max(best.distance, 0.0);
  });
  return best;
}

std::optional<double> MeshDistance::first_hit(const Grid& grid, bool repeats, const Vector& from,
                                              const Vector& to) const {
  const MeshFit fit(*this, grid);
  // What lies beyond a periodic side is searched where it enters the domain again.
  Segment segment(from, to);
  for (std::size_t a = 0; a < 3; ++a) {
    if (!grid.periodic()[a]) continue;
    segment.cut_at(a, -0.5);
    segment.cut_at(a, static_cast<double>(grid.size()[a]) - 0.5);
  }
  return segment.first_hit([&](const Vector& start, const Vector& end) {
    const Vector middle = scaled(moved(start, end, 1), 0.5);
    const double reach = norm(difference(end, start));
    std::optional<double> first;
    const auto search_at = [&](const Vector& image) {
      const Vector shift = difference(image, middle);
      const auto hit = surface->first_hit(unplaced(moved(start, shift, 1)),
                                          unplaced(moved(end, shift, 1)), fit.open_faces);
      if (hit) first = std::min(first.value_or(1), *hit);
      return reach;
    };
    const Vector wrapped = grid.wrap_point(middle);
    search_at(wrapped);
    if (repeats) for_each_image(grid, fit, wrapped, reach, search_at);
    return first;
  });
}

}  // namespace meniscus::detail
