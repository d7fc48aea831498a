#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/domain/detail/meshes/holes.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <meniscus/domain/detail/node_box.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

std::string position_text(const Vector& point, const std::optional<Units>& units) {
  return fmt::format("({:.4g}){}", fmt::join(scaled(point, units ? units->spacing : 1), ", "),
                     units ? " m" : "");
}

/// Returns the box in which a mesh can affect the nodes, with or without its periodic images.
Bounds seen_box(const MeshFit& fit, const Grid& grid, bool repeats) {
  Bounds box;
  for (std::size_t a = 0; a < 3; ++a) {
    const auto period = static_cast<double>(grid.size()[a]);
    double margin = grid.periodic()[a] ? 0.5 - MeshFit::slack : MeshFit::slack;
    if (repeats && fit.wraps[a]) margin += period;
    box.min[a] = -margin;
    box.max[a] = period - 1 + margin;
  }
  return box;
}

bool cuts_link(const MeshDistance& mesh, const Grid& grid, bool repeats) {
  const auto is_near = [&](const NodeBox& box) {
    const double reach = norm(box.diagonal()) + 1.5;
    return mesh.nearest(grid, repeats, box.center(), reach).distance < reach;
  };
  return search_by_halving({{}, grid.size()}, is_near, [&](const Coordinates& node) {
    for (int direction = 1; direction < direction_count(grid.dimension()); ++direction) {
      const Coordinates next = neighbour(grid.dimension(), node, direction);
      if (grid.wrap(next) && mesh.first_hit(grid, repeats, position_of(node), position_of(next)))
        return true;
    }
    return false;
  });
}

/// What is wrong with a mesh's place. The fix is empty if the scale or the offset is at fault.
struct Fault {
  std::string cause, fix{};
};

std::optional<Fault> fault_of(const Shape& shape, bool is_solid, const Grid& grid) {
  const MeshDistance& mesh = *shape.distance.target<MeshDistance>();
  const MeshFit fit(mesh, grid);
  const auto& [min, max] = fit.bounds;
  const Vector sides = fit.bounds.sides();
  const Vector longest = fit.longest_shells.sides();
  const Vector period = position_of(grid.size());
  const int axes = grid.dimension();
  if (*std::max_element(sides.begin(), sides.begin() + axes) < 3)
    return Fault{"is less than 3 nodes across"};
  for (int a = 0; a < axes; ++a) {
    if (max[a] < -0.5 || min[a] > period[a] - 0.5) return Fault{"lies outside the grid"};
  }
  if (axes == 2 && (min[2] > MeshFit::slack || max[2] < -MeshFit::slack)) {
    return Fault{"misses the plane z = 0, in which a grid of two dimensions cuts it",
                 "move it there by a third entry of offset"};
  }
  const Shape inside{shape.distance, shape.repeats};
  if (!grid.has_node_in(inside)) {
    if (!cuts_link(mesh, grid, shape.repeats)) return Fault{"holds no node"};
    if (!is_solid || shape.inverted)
      return Fault{"is so thin that it holds no node", "make it thicker, or the grid finer"};
  } else if (!grid.has_node_in(outside_of(inside))) {
    return Fault{"holds every node"};
  }
  const std::vector<Shell>& shells = mesh.surface->mesh().shells;
  // Openings are meant to stick out.
  const bool is_open = std::any_of(shells.begin(), shells.end(),
                                   [](const Shell& shell) { return shell.wide_patches > 0; });
  for (int a = 0; a < axes; ++a) {
    if (shape.repeats && fit.wraps[a] && sides[a] > period[a] + 2 * longest[a]) {
      return Fault{
          fmt::format("is longer than the periodic {} axis, so its images overlap", "xyz"[a]),
          "make that axis as long as the mesh, or not periodic, or lower the scale"};
    }
    // Files are often centred on their origin, which is a corner of the grid.
    if (min[a] < -1 - longest[a] / 4 && max[a] < period[a] - 1 && period[a] > 1 &&
        mesh.offset == Vector{} && !is_open) {
      return Fault{fmt::format("lies partly below {} = 0, and has no offset", "xyz"[a]),
                   "give the position of the file's origin as offset"};
    }
  }
  return std::nullopt;
}

}  // namespace

void require_no_hole(const Shape& shape, std::string_view owner, const Grid& grid,
                     const std::optional<Units>& units) {
  const auto* mesh = shape.distance.target<MeshDistance>();
  if (mesh == nullptr) return;
  const MeshFit fit(*mesh, grid);
  for (const bool with_images : {false, true}) {
    const Bounds box = seen_box(fit, grid, with_images && shape.repeats);
    const Bounds in_mesh{mesh->unplaced(box.min), mesh->unplaced(box.max)};
    const std::optional<Vector> hole =
        hole_within(*mesh->surface, {in_mesh, 1 / mesh->scale, fit.open_faces, shape.inverted});
    if (!hole) continue;
    // Rounding keeps a zero from being shown as 1e-17.
    Vector place = moved(mesh->offset, *hole, mesh->scale);
    for (double& coordinate : place) coordinate = std::round(1e6 * coordinate) / 1e6 + 0.0;
    throw InputError(fmt::format(
        "the mesh of {} is not closed: it has a hole at {}, which {}. In the file's coordinates "
        "that is ({:.6g}). Fill the hole in a mesh editor, or {}. If the surface there is a sheet, "
        "give it any thickness",
        owner, position_text(place, units),
        with_images ? "a periodic boundary brings into the grid" : "lies in the grid",
        fmt::join(mesh->surface->mesh().rotation.turned_back(mesh->unplaced(place)), ", "),
        with_images ? "make that axis not periodic" : "move it out of the grid by offset"));
  }
}

std::string placement_warning(const Shape& shape, bool is_solid, const Grid& grid,
                              const std::optional<Units>& units) {
  const auto* mesh = shape.distance.target<MeshDistance>();
  const std::optional<Fault> fault =
      mesh != nullptr ? fault_of(shape, is_solid, grid) : std::nullopt;
  if (!fault) return "";
  const std::string rescale =
      fmt::format("set scale to the number of {} in one unit of the file, and move it by offset",
                  units ? "metres" : "nodes");
  return fmt::format(
      "the mesh {}. It reaches from {} to {}, and the grid has {} nodes{} from the origin: {}",
      fault->cause, position_text(mesh->bounds().min, units),
      position_text(mesh->bounds().max, units), size_text(grid.size(), grid.dimension()),
      units ? fmt::format(" of {} m", units->spacing) : "",
      fault->fix.empty() ? rescale : fault->fix);
}

}  // namespace meniscus::detail
