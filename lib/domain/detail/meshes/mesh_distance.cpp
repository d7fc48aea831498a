#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/surface.hpp>
#include <meniscus/support/detail/checks.hpp>

namespace meniscus::detail {
namespace {

Bounds placed(const MeshDistance& mesh, const Bounds& bounds) {
  return {moved(mesh.offset, bounds.min, mesh.scale), moved(mesh.offset, bounds.max, mesh.scale)};
}

/// The point and the lengths of the search are those of the grid.
double placed_distance(const MeshDistance& mesh, const Vector& point,
                       const Surface::Search& search) {
  const Vector moved_back = difference(point, mesh.offset);
  const double scale = mesh.scale;
  const Surface::Search in_file{search.limit / scale, search.depth_limit / scale,
                                search.exact_within / scale, search.open_faces};
  const double found = mesh.surface->distance(
      {moved_back[0] / scale, moved_back[1] / scale, moved_back[2] / scale}, in_file);
  return found >= in_file.limit ? search.limit : found * scale;
}

/// How a mesh meets the sides of a grid.
struct MeshFit {
  MeshFit(const MeshDistance& mesh, const Grid& grid) : bounds(mesh.bounds()) {
    constexpr double slack = 1e-3;  // for the round-off of a file in other units
    const Bounds longest = placed(mesh, mesh.surface->longest_shells());
    for (std::size_t a = 0; a < 3; ++a) {
      const auto last = static_cast<double>(grid.size()[a] - 1);
      wraps[a] = grid.periodic()[a] && (longest.min[a] > slack || longest.max[a] < last - slack);
      if (wraps[a] || bounds.max[a] < -slack || bounds.min[a] > last + slack) continue;
      if (bounds.min[a] <= slack) open_faces |= lower_face(a);
      if (bounds.max[a] >= last - slack) open_faces |= upper_face(a);
    }
  }

  Bounds bounds;
  std::array<bool, 3> wraps{};
  Faces open_faces = 0;
};

}  // namespace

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
  const Vector period = position_of(grid.size());
  const Vector shift = position_of(grid.shift());
  // Whether an image of the point, so many periods away along an axis, can be nearer to the mesh.
  const auto may_be_nearer = [&](std::size_t a, int periods, double coordinate) {
    if (!fit.wraps[a]) return periods == 0;
    const double gap = std::max(fit.bounds.min[a] - coordinate, coordinate - fit.bounds.max[a]);
    return gap <= std::max(best.distance, 0.0);
  };
  for (const int k : {0, -1, 1}) {
    const double z = point[2] + k * period[2];
    if (!may_be_nearer(2, k, z)) continue;
    for (const int j : {0, -1, 1}) {
      const double y = point[1] + j * period[1];
      if (!may_be_nearer(1, j, y)) continue;
      for (const int i : {0, -1, 1}) {
        Vector image{point[0] + i * period[0] - j * shift[1] - k * shift[2], y, z};
        if ((i == 0 && j == 0 && k == 0) || !may_be_nearer(0, i, image[0])) continue;
        if (!fit.wraps[0]) image = {grid.wrap_point({image[0], 0, 0})[0], y, z};
        search.limit = std::max(best.distance, 0.0);
        const double trial = placed_distance(*this, image, search);
        if (trial < best.distance) best = {trial, image};
      }
    }
  }
  return best;
}

std::string placement_warning(const Shape& shape, const Grid& grid,
                              const std::optional<Units>& units) {
  const auto* mesh = shape.distance.target<MeshDistance>();
  if (mesh == nullptr) return "";
  const MeshFit fit(*mesh, grid);
  const Vector sides = fit.bounds.sides();
  const Vector longest = placed(*mesh, mesh->surface->longest_shells()).sides();
  const Shape inside{shape.distance, shape.repeats};
  std::string fault;
  for (int a = 0; a < grid.dimension(); ++a) {
    const auto period = static_cast<double>(grid.size()[a]);
    if (shape.repeats && fit.wraps[a] && sides[a] > period + 2 * longest[a]) {
      fault = fmt::format("is longer than the periodic {} axis, so its images overlap", "xyz"[a]);
    } else if (fit.bounds.max[a] < -0.5 || fit.bounds.min[a] > period - 0.5) {
      fault = "lies outside the grid";
    } else if (fault.empty() && fit.bounds.min[a] < -1 - longest[a] / 4 &&
               fit.bounds.max[a] < period - 1 && grid.size()[a] > 1 && mesh->offset == Vector{}) {
      fault = fmt::format("lies partly below {} = 0, and has no offset", "xyz"[a]);
    }
  }
  if (*std::max_element(sides.begin(), sides.begin() + grid.dimension()) < 3) {
    fault = "is less than 3 nodes across";
  } else if (!grid.has_node_in(inside)) {
    fault = "holds no node";
  } else if (!grid.has_node_in(outside_of(inside))) {
    fault = "holds every node";
  }
  if (fault.empty()) return "";
  const double spacing = units ? units->spacing : 1;
  return fmt::format(
      "the mesh {}. It reaches from ({:.4g}) to ({:.4g}){}, and the grid has {} nodes{} from the "
      "origin: set scale to the number of {} in one unit of the file, and move it by offset",
      fault, fmt::join(scaled(fit.bounds.min, spacing), ", "),
      fmt::join(scaled(fit.bounds.max, spacing), ", "), units ? " m" : "",
      size_text(grid.size(), grid.dimension()), units ? fmt::format(" of {} m", spacing) : "",
      units ? "metres" : "nodes");
}

}  // namespace meniscus::detail
