#include <meniscus/domain/detail/meshes/holes.hpp>
#include <meniscus/domain/detail/meshes/patches.hpp>

namespace meniscus::detail {
namespace {

using Polygon = std::vector<Vector>;

Polygon clipped(Polygon polygon, const Bounds& box) {
  for (std::size_t face = 0; face < 6; ++face) {
    const std::size_t a = face / 2;
    const auto depth = [&](const Vector& x) {
      return face % 2 == 0 ? x[a] - box.min[a] : box.max[a] - x[a];
    };
    Polygon kept;
    for (std::size_t k = 0; k < polygon.size(); ++k) {
      const Vector& from = polygon[k];
      const Vector& to = polygon[(k + 1) % polygon.size()];
      if (depth(from) >= 0) kept.push_back(from);
      if ((depth(from) >= 0) != (depth(to) >= 0))
        kept.push_back(moved(from, difference(to, from), depth(from) / (depth(from) - depth(to))));
    }
    polygon = std::move(kept);
  }
  for (Vector& corner : polygon) corner = box.nearest_to(corner);  // against round-off
  return polygon;
}

/// Searches one wide patch.
class HoleSearch {
 public:
  HoleSearch(const Surface& surface, const GridView& view, const Triangle& patch)
      : surface_(surface),
        view_(view),
        shell_(patch.shell),
        patch_(surface.mesh().corners(patch)) {}

  [[nodiscard]] std::optional<Vector> find() const {
    return find_in(clipped({patch_.begin(), patch_.end()}, view_.box));
  }

 private:
  /// Tries the middle of a piece of the patch, and then its halves.
  [[nodiscard]] std::optional<Vector> find_in(const Polygon& piece) const {
    if (piece.empty()) return std::nullopt;
    Bounds bounds;
    Vector sum{};
    for (const Vector& corner : piece) {
      bounds.include(corner);
      sum = moved(sum, corner, 1);
    }
    const Vector point = scaled(sum, 1 / static_cast<double>(piece.size()));
    // The far probes reach across a crack, and the near ones stay within a narrow part.
    const bool is_buried = is_buried_to(point, widest_crack) || is_buried_to(point, 0.01);
    if (!is_buried && !doubles_surface(point)) return point;
    const Vector sides = bounds.sides();
    const auto axis = std::max_element(sides.begin(), sides.end()) - sides.begin();
    if (sides[axis] <= (is_buried ? 1 : widest_patch) * view_.node) return std::nullopt;
    Bounds lower = bounds;
    lower.max[axis] = bounds.min[axis] = bounds.center()[axis];
    const std::optional<Vector> found = find_in(clipped(piece, lower));
    return found ? found : find_in(clipped(piece, bounds));
  }

  /// Returns the shells around the two points that are `depth` nodes from the patch.
  [[nodiscard]] std::array<std::vector<int>, 2> shells_beside(Vector point, double depth) const {
    // At its very rim even a buried patch may touch the surface.
    const Vector inwards = difference(centroid(patch_), point);
    point = moved(point, inwards, std::min(1.0, widest_crack * view_.node / norm(inwards)));
    const Vector normal = area_normal(patch_);
    const double step = depth * view_.node / norm(normal);
    return {surface_.shells_around(moved(point, normal, step), view_.open_faces),
            surface_.shells_around(moved(point, normal, -step), view_.open_faces)};
  }

  [[nodiscard]] bool is_buried_to(const Vector& point, double depth) const {
    const auto [above, below] = shells_beside(point, depth);
    // A patch that bounds no shell lies on a sheet. That is harmless as a partition of a solid, but
    // not as a baffle in a vessel, nor as what remains of a cavity.
    const bool is_partition = std::binary_search(above.begin(), above.end(), shell_);
    if (above == below && (view_.is_inverted || !is_partition)) return false;
    // Within a shell that faces the other way, this one may be a torn cavity.
    const std::vector<Shell>& shells = surface_.mesh().shells;
    const auto is_opposed = [&](int other) {
      return shells[other].facing * shells[shell_].facing < 0;
    };
    const auto is_covered = [&](const std::vector<int>& around) {
      return surface_.holds(around) && std::none_of(around.begin(), around.end(), is_opposed);
    };
    return is_covered(above) && is_covered(below);
  }

  /// Whether the patch only follows the file's own surface of a body, as where faces overlap.
  [[nodiscard]] bool doubles_surface(const Vector& point) const {
    if (!surface_.is_near_file(point, widest_patch / 2 * view_.node)) return false;
    const auto [above, below] = shells_beside(point, widest_patch);
    return surface_.holds(above) != surface_.holds(below);
  }

  const Surface& surface_;
  const GridView& view_;
  int shell_;
  Corners patch_;
};

}  // namespace

std::optional<Vector> hole_within(const Surface& surface, const GridView& view) {
  const TriangleMesh& mesh = surface.mesh();
  for (const Shell& shell : mesh.shells) {
    // The last patches tend to lie in the middle of a hole.
    for (std::size_t t = shell.end; t-- > shell.end - shell.wide_patches;) {
      if ((mesh.triangles[t].cap_of & view.open_faces) != 0) continue;
      if (const auto found = HoleSearch(surface, view, mesh.triangles[t]).find()) return found;
    }
  }
  return std::nullopt;
}

}  // namespace meniscus::detail
