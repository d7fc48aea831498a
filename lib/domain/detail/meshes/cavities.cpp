#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/domain/detail/meshes/cavities.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>
#include <set>

namespace meniscus::detail {
namespace {

class Nesting {
 public:
  Nesting(const TriangleMesh& mesh, const BoxTree& tree, const RayCaster& rays)
      : mesh_(mesh),
        tree_(tree),
        rays_(rays),
        touching_(1e-6 * norm(mesh.bounds.sides())),
        work_left_(1e8 + 200 * static_cast<double>(mesh.triangles.size())) {}

  [[nodiscard]] bool is_smaller(int one, int other) const {
    return std::pair{size_of(one), one} < std::pair{size_of(other), other};
  }

  /// Returns the smallest shell that encloses this one, or -1.
  int enclosing(int inner) {
    const Shell& shell = mesh_.shells[inner];
    const auto shadow = [&](const Triangle& t) {
      return std::abs(area_normal(mesh_.corners(t))[0]);
    };
    const auto first = mesh_.triangles.begin() + static_cast<Index>(shell.first);
    const auto end = mesh_.triangles.begin() + static_cast<Index>(shell.end);
    // This line passes through the inside of the shell, and thus through any shell around it.
    const Vector point = centroid(mesh_.corners(*std::max_element(
        first, end, [&](const Triangle& a, const Triangle& b) { return shadow(a) < shadow(b); })));
    spend_on_ray(point);
    std::vector<int> candidates;
    for (const int outer : rays_.shells_in_line(point)) {
      if (is_smaller(inner, outer) && is_within(shell.bounds, mesh_.shells[outer].bounds))
        candidates.push_back(outer);
    }
    std::sort(candidates.begin(), candidates.end(), [&](int a, int b) { return is_smaller(a, b); });
    for (const int outer : candidates) {
      const auto is_enclosed = [&](const Triangle& triangle) {
        return encloses(outer, mesh_.corners(triangle), size_of(inner) / 64);
      };
      if (std::all_of(first, end, is_enclosed)) return outer;
    }
    return -1;
  }

  /// Returns the pairs of open shells in which the first faces inwards and is the bore of the
  /// second. A bore may reach out through the openings, so it need not be wholly enclosed.
  std::vector<std::pair<int, int>> bores() {
    const auto is_open = [](const Shell& shell, int facing) {
      return shell.wide_patches > 0 && shell.facing == facing;
    };
    std::set<std::pair<int, int>> enters;
    for (const Shell& shell : mesh_.shells) {
      if (shell.wide_patches == 0 || shell.facing == 0) continue;
      const std::size_t end = shell.end - shell.wide_patches;
      for (std::size_t t = shell.first; t < end; t += 1 + (end - shell.first) / 1024) {
        const Vector point = centroid(mesh_.corners(mesh_.triangles[t]));
        spend_on_ray(point);
        for (const int other : rays_.shells_around(point)) {
          if (is_open(mesh_.shells[other], -shell.facing))
            enters.emplace(mesh_.triangles[t].shell, other);
        }
      }
    }
    std::vector<std::pair<int, int>> found;
    for (const auto& [inner, outer] : enters) {
      if (mesh_.shells[inner].facing < 0 && enters.count({outer, inner}) == 0)
        found.emplace_back(inner, outer);
    }
    return found;
  }

 private:
  [[nodiscard]] double size_of(int shell) const { return norm(mesh_.shells[shell].bounds.sides()); }

  [[nodiscard]] bool is_within(const Bounds& inner, const Bounds& outer) const {
    for (std::size_t a = 0; a < 3; ++a) {
      if (inner.min[a] < outer.min[a] - touching_ || inner.max[a] > outer.max[a] + touching_)
        return false;
    }
    return true;
  }

  /// The corners do not settle this: a strut may have both its ends within a shell, and its middle
  /// outside. A triangle near the shell is therefore halved until it is smaller than `finest`.
  bool encloses(int outer, const Corners& corners, double finest) {
    const Vector center = centroid(corners);
    spend_on_ray(center);
    double radius = 0;
    for (const Vector& corner : corners)
      radius = std::max(radius, norm(difference(corner, center)));
    const double gap = tree_.distance(center, radius + 2 * touching_, {0, outer});
    const std::vector<int> around = rays_.shells_around(center);
    if (gap > touching_ && !std::binary_search(around.begin(), around.end(), outer)) return false;
    if (gap >= radius || radius <= finest) return true;
    const auto [one, other] = halves_of(corners);
    return encloses(outer, one, finest) && encloses(outer, other, finest);
  }

  /// Bounds the time that an absurd mesh can take.
  void spend_on_ray(const Vector& point) {
    work_left_ -= static_cast<double>(20 + rays_.cost_at(point));
    if (work_left_ >= 0) return;
    throw InputError(
        "has too many shells that lie within or behind one another: unite them in a mesh editor");
  }

  const TriangleMesh& mesh_;
  const BoxTree& tree_;
  const RayCaster& rays_;
  double touching_;
  double work_left_;
};

}  // namespace

std::vector<int> owners_of_shells(const TriangleMesh& mesh, const BoxTree& tree,
                                  const RayCaster& rays) {
  std::vector<int> owners(mesh.shells.size());
  std::iota(owners.begin(), owners.end(), 0);
  Nesting nesting(mesh, tree, rays);
  std::vector<int> largest_first = owners;
  std::sort(largest_first.rbegin(), largest_first.rend(),
            [&](int one, int other) { return nesting.is_smaller(one, other); });
  for (const auto& [inner, outer] : nesting.bores()) {
    if (owners[inner] == inner || nesting.is_smaller(outer, owners[inner])) owners[inner] = outer;
  }
  for (const int inner : largest_first) {
    if (owners[inner] != inner) continue;
    const int outer = nesting.enclosing(inner);
    if (outer < 0) continue;
    if (mesh.shells[inner].facing * mesh.shells[outer].facing > 0) {
      throw InputError(fmt::format(
          "has a shell around ({:.7g}), in the file's coordinates, that lies within another and "
          "faces the same way: reverse its normals if it is a cavity, or remove it if it is buried",
          fmt::join(mesh.rotation.turned_back(mesh.shells[inner].bounds.center()), ", ")));
    }
    if (owners[outer] == outer) owners[inner] = outer;
  }
  return owners;
}

}  // namespace meniscus::detail
