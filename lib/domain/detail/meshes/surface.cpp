#include <meniscus/domain/detail/meshes/cavities.hpp>
#include <meniscus/domain/detail/meshes/closed_mesh.hpp>
#include <meniscus/domain/detail/meshes/segment.hpp>
#include <meniscus/domain/detail/meshes/surface.hpp>

namespace meniscus::detail {
namespace {

/// Returns how far the round-off of single precision may leave a cap from its face.
double cap_depth_of(const Bounds& bounds) {
  const Vector sides = bounds.sides();
  return std::min(2e-7 * std::max(norm(bounds.min), norm(bounds.max)),
                  1e-3 * *std::min_element(sides.begin(), sides.end()));
}

/// Marks the wide patches like the caps of a seventh face, so that a search can leave them out.
constexpr Faces face_of_patches = lower_face(3);

/// Sets `Triangle::cap_of`, and returns the faces that have a cap.
Faces mark_caps(TriangleMesh& mesh, double depth) {
  Faces capped = 0;
  for (Triangle& triangle : mesh.triangles) {
    Bounds own;
    for (const Vector& corner : mesh.corners(triangle)) own.include(corner);
    for (std::size_t a = 0; a < 3; ++a) {
      if (own.max[a] <= mesh.bounds.min[a] + depth) triangle.cap_of |= lower_face(a);
      if (own.min[a] >= mesh.bounds.max[a] - depth) triangle.cap_of |= upper_face(a);
    }
    capped |= triangle.cap_of;
  }
  for (const Shell& shell : mesh.shells) {
    for (std::size_t t = shell.end - shell.wide_patches; t < shell.end; ++t)
      mesh.triangles[t].cap_of |= face_of_patches;
  }
  return capped;
}

}  // namespace

Surface::Surface(std::vector<Corners> triangles, const Rotation& rotation, double node)
    : mesh_(closed_mesh(std::move(triangles), rotation, node)),
      cap_depth_(cap_depth_of(mesh_.bounds)),
      capped_faces_(mark_caps(mesh_, cap_depth_)),
      tree_(mesh_),
      rays_(mesh_),
      owners_(owners_of_shells(mesh_, tree_, rays_)),
      has_cavities_(owners_.size()) {
  for (std::size_t s = 0; s < owners_.size(); ++s) {
    if (owners_[s] != static_cast<int>(s)) has_cavities_[owners_[s]] = true;
  }
  for (const Shell& shell : mesh_.shells) {
    for (std::size_t a = 0; a < 3; ++a) {
      if (shell.bounds.sides()[a] <= longest_shells_.sides()[a]) continue;
      longest_shells_.min[a] = shell.bounds.min[a];
      longest_shells_.max[a] = shell.bounds.max[a];
    }
  }
}

Bounds Surface::short_of(Faces open_faces) const {
  Bounds box;
  for (std::size_t a = 0; a < 3; ++a) {
    box.min[a] = (open_faces & lower_face(a)) != 0 ? bounds().min[a] + 2 * cap_depth_ : -HUGE_VAL;
    box.max[a] = (open_faces & upper_face(a)) != 0 ? bounds().max[a] - 2 * cap_depth_ : HUGE_VAL;
  }
  return box;
}

std::vector<int> Surface::shells_around(const Vector& point, Faces open_faces) const {
  return rays_.shells_around(short_of(open_faces & capped_faces_).nearest_to(point));
}

bool Surface::is_near_file(const Vector& point, double reach) const {
  return tree_.distance(point, reach, {face_of_patches}) < reach;
}

bool Surface::is_material(int shell, const std::vector<int>& around) const {
  const auto is_its_cavity = [&](int other) { return other != shell && owners_[other] == shell; };
  return owners_[shell] == shell && std::none_of(around.begin(), around.end(), is_its_cavity);
}

bool Surface::holds(const std::vector<int>& around) const {
  return std::any_of(around.begin(), around.end(),
                     [&](int shell) { return is_material(shell, around); });
}

std::optional<double> Surface::first_hit(const Vector& from, const Vector& to,
                                         Faces open_faces) const {
  const Bounds box = short_of(open_faces & capped_faces_);
  Segment segment(from, to);
  for (std::size_t a = 0; a < 3; ++a) {
    segment.cut_at(a, box.min[a]);
    segment.cut_at(a, box.max[a]);
  }
  return segment.first_hit([&](const Vector& start, const Vector& end) {
    const Vector origin = box.nearest_to(start);
    const Vector way = difference(box.nearest_to(end), origin);
    const auto is_exposed = [&](double share) {
      const auto is_inside = [&](double beyond) {
        const Vector probe = moved(origin, way, share + beyond / norm(way));
        return holds(shells_around(probe, open_faces));
      };
      return !is_inside(-cap_depth_) || !is_inside(cap_depth_);
    };
    return tree_.first_hit(origin, box.nearest_to(end), open_faces, std::cref(is_exposed));
  });
}

double Surface::distance(Vector point, const Search& search) const {
  const auto [limit, depth_limit, exact_within, asked_open] = search;
  const Faces open_faces = asked_open & capped_faces_;
  point = short_of(open_faces).nearest_to(point);
  double to_bounds = 0;
  for (std::size_t a = 0; a < 3; ++a)
    to_bounds = std::max({to_bounds, bounds().min[a] - point[a], point[a] - bounds().max[a]});
  if (to_bounds > limit) return limit;
  const std::vector<int> around = rays_.shells_around(point);
  double depth = -1;
  for (const int shell : around) {
    if (!is_material(shell, around)) continue;
    const TriangleFilter part{open_faces, shell, has_cavities_[shell] ? &owners_ : nullptr};
    depth = std::max(depth, tree_.distance(point, depth_limit, part, exact_within));
    if (depth == depth_limit) break;
  }
  return depth >= 0 ? -depth : tree_.distance(point, limit, {open_faces}, exact_within);
}

}  // namespace meniscus::detail
