#include <meniscus/domain/detail/meshes/box_tree.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

constexpr int triangles_in_a_leaf = 4;

/// Returns the eigenvectors of a symmetric matrix by Jacobi's rotations. They are orthonormal even
/// if they have not converged.
std::array<Vector, 3> principal_axes(std::array<Vector, 3> matrix) {
  std::array<Vector, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (std::size_t turn = 0; turn < 9; ++turn) {
    const std::size_t p = turn % 3;
    const std::size_t q = (turn + 1) % 3;
    if (matrix[p][q] == 0) continue;
    const double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
    const double tangent = std::copysign(1 / (std::abs(ratio) + std::hypot(ratio, 1)), ratio);
    const double cosine = 1 / std::sqrt(1 + tangent * tangent);
    const auto rotate = [&](double& one, double& other) {
      const double before = one;
      one = cosine * (one - tangent * other);
      other = cosine * (other + tangent * before);
    };
    for (std::size_t k = 0; k < 3; ++k) rotate(matrix[k][p], matrix[k][q]);
    for (std::size_t k = 0; k < 3; ++k) rotate(matrix[p][k], matrix[q][k]);
    for (std::size_t k = 0; k < 3; ++k) rotate(axes[p][k], axes[q][k]);
  }
  return axes;
}

Vector along_axes(const std::array<Vector, 3>& axes, const Vector& point) {
  return {dot(axes[0], point), dot(axes[1], point), dot(axes[2], point)};
}

/// Returns the squared distance from a point to a triangle, or `least` if that is less.
double nearer_of(double least, const Corners& corners, const Vector& point) {
  const Vector normal = area_normal(corners);
  const Vector first_side = difference(corners[1], corners[0]);
  const double area = dot(normal, normal);
  // The normal of a triangle whose corners lie on a line is only round-off.
  const bool has_plane = area > 1e-20 * dot(first_side, first_side) * dot(first_side, first_side);
  const double height = dot(normal, difference(point, corners[0]));
  if (has_plane && height * height >= least * area) return least;
  bool is_above = has_plane;
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector side = difference(corners[(k + 1) % 3], corners[k]);
    const Vector offset = difference(point, corners[k]);
    if (has_plane && dot(cross(side, offset), normal) >= 0) continue;
    is_above = false;
    const double length = dot(side, side);
    const double share = length > 0 ? std::clamp(dot(offset, side) / length, 0.0, 1.0) : 0;
    const Vector apart = moved(offset, side, -share);
    least = std::min(least, dot(apart, apart));
  }
  return is_above ? height * height / area : least;
}

/// Returns the multiple of `way` at which a line passes through a triangle. The triangle counts as
/// wider by `slack`, so that round-off lets no line slip between two of them.
std::optional<double> crossing(Corners corners, const Vector& from, const Vector& way,
                               double slack) {
  for (Vector& corner : corners) corner = difference(corner, from);
  Vector weights{};  // the barycentric ones, times a common factor
  bool has_positive = false;
  bool has_negative = false;
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector side = side_of(corners, (k + 1) % 3);
    weights[k] = dot(cross(way, side), corners[(k + 1) % 3]);
    if (std::abs(weights[k]) <= slack * norm(way) * norm(side)) continue;
    (weights[k] > 0 ? has_positive : has_negative) = true;
  }
  if (has_positive == has_negative) return std::nullopt;
  for (double& weight : weights) weight = std::max(has_positive ? weight : -weight, 0.0);
  return dot(weights, along_axes(corners, way)) / (dot(weights, {1, 1, 1}) * dot(way, way));
}

}  // namespace

inline bool BoxTree::Box::may_meet(const Vector& from, const Vector& to, double reach) const {
  double enters = 0;
  double leaves = 1;
  for (std::size_t a = 0; a < 3; ++a) {
    const double start = dot(axes[a], from) - middle[a];
    const double stop = dot(axes[a], to) - middle[a];
    const double half = half_sides[a] + reach;
    if (std::min(start, stop) > half || std::max(start, stop) < -half) return false;
    const auto share_at = [&](double beyond) {
      return (std::copysign(half, beyond) - start) / (stop - start);
    };
    if (std::abs(start) > half) enters = std::max(enters, share_at(start));
    if (std::abs(stop) > half) leaves = std::min(leaves, share_at(stop));
  }
  return enters <= leaves;
}

inline double BoxTree::Box::squared_distance(const Vector& point) const {
  double sum = 0;
  for (std::size_t a = 0; a < 3; ++a) {
    const double excess = std::abs(dot(axes[a], point) - middle[a]) - half_sides[a];
    const double twice_beyond = excess + std::abs(excess);  // which needs no branch
    sum += twice_beyond * twice_beyond;
  }
  return sum / 4;
}

BoxTree::BoxTree(const TriangleMesh& mesh)
    : mesh_(mesh), boxes_(1), box_of_shell_(mesh.shells.size()) {
  triangles_.reserve(mesh.triangles.size());
  boxes_.reserve(2 * (mesh.triangles.size() / triangles_in_a_leaf + mesh.shells.size()));
  std::vector<int> shells(mesh.shells.size());
  std::iota(shells.begin(), shells.end(), 0);
  build_of_shells(0, shells.begin(), shells.end());
}

int BoxTree::add_children() {
  boxes_.resize(boxes_.size() + 2);
  return static_cast<int>(boxes_.size()) - 2;
}

void BoxTree::build_of_shells(std::size_t box, ShellList first, ShellList end) {
  const auto start = static_cast<int>(triangles_.size());
  if (end - first == 1) {
    const Shell& shell = mesh_.shells[*first];
    for (std::size_t t = shell.first; t < shell.end; ++t) triangles_.push_back(mesh_.triangles[t]);
    box_of_shell_[*first] = static_cast<int>(box);
    return build_of_triangles(box, start, static_cast<int>(triangles_.size()));
  }
  const auto center = [&](int shell) { return mesh_.shells[shell].bounds.center(); };
  Bounds centers;
  for (auto shell = first; shell != end; ++shell) centers.include(center(*shell));
  const Vector spread = centers.sides();
  const auto axis = std::max_element(spread.begin(), spread.end()) - spread.begin();
  const auto middle = first + (end - first) / 2;
  std::nth_element(first, middle, end,
                   [&](int one, int other) { return center(one)[axis] < center(other)[axis]; });
  const int children = add_children();
  build_of_shells(children, first, middle);
  build_of_shells(children + 1, middle, end);
  fit(box, start, static_cast<int>(triangles_.size()), children);
}

Vector BoxTree::fit(std::size_t box, int first, int end, int children) {
  // A sample of the triangles gives the axes well enough.
  const Vector origin = mesh_.corners(triangles_[first])[0];
  Vector sum{};
  std::array<Vector, 3> moments{};
  double samples = 0;
  for (int t = first; t < end; t += 1 + (end - first) / 256) {
    for (const Vector& corner : mesh_.corners(triangles_[t])) {
      const Vector offset = difference(corner, origin);
      sum = moved(sum, offset, 1);
      for (std::size_t a = 0; a < 3; ++a) moments[a] = moved(moments[a], offset, offset[a]);
      ++samples;
    }
  }
  for (std::size_t a = 0; a < 3; ++a) moments[a] = moved(moments[a], sum, -sum[a] / samples);
  const std::array<Vector, 3> axes = principal_axes(moments);

  Bounds extent;
  Bounds centroids;
  int shell = triangles_[first].shell;
  Faces cap_of = triangles_[first].cap_of;
  for (int t = first; t < end; ++t) {
    Corners corners = mesh_.corners(triangles_[t]);
    for (Vector& corner : corners) extent.include(corner = along_axes(axes, corner));
    centroids.include(centroid(corners));
    if (triangles_[t].shell != shell) shell = -1;
    cap_of &= triangles_[t].cap_of;
  }
  const double round_off = 1e-14 * (norm(extent.min) + norm(extent.max));
  const Vector half_sides = moved({round_off, round_off, round_off}, extent.sides(), 0.5);
  boxes_[box] = {axes, extent.center(), half_sides, first, end, children, shell, cap_of};
  const Vector spread = centroids.sides();
  return axes[std::max_element(spread.begin(), spread.end()) - spread.begin()];
}

void BoxTree::build_of_triangles(std::size_t box, int first, int end) {
  const int children = end - first <= triangles_in_a_leaf ? 0 : add_children();
  const Vector longest = fit(box, first, end, children);
  if (children == 0) return;
  const auto place = [&](const Triangle& triangle) {
    return dot(longest, centroid(mesh_.corners(triangle)));
  };
  // The halves are rounded to whole leaves, which saves boxes.
  const int leaves = (end - first + triangles_in_a_leaf - 1) / triangles_in_a_leaf;
  const int middle = first + leaves / 2 * triangles_in_a_leaf;
  std::nth_element(
      triangles_.begin() + first, triangles_.begin() + middle, triangles_.begin() + end,
      [&](const Triangle& one, const Triangle& other) { return place(one) < place(other); });
  build_of_triangles(children, first, middle);
  build_of_triangles(children + 1, middle, end);
}

double BoxTree::distance(const Vector& point, double limit, const TriangleFilter& filter,
                         double exact_within) const {
  const auto counts = [&](int shell, Faces cap_of) {
    return (cap_of & filter.open_faces) == 0 &&
           (filter.shell < 0 || shell < 0 ||
            filter.shell == (filter.owners != nullptr ? (*filter.owners)[shell] : shell));
  };
  struct Waiting {
    const Box* box;
    double squared_distance;
  };
  std::array<Waiting, 64> stack;  // the shells and their triangles each add under 32 levels
  std::size_t waiting = 0;
  const bool is_one_shell = filter.shell >= 0 && filter.owners == nullptr;
  const Box& root = boxes_[is_one_shell ? box_of_shell_[filter.shell] : 0];
  stack[waiting++] = {&root, root.squared_distance(point)};
  double least = limit * limit;
  double worth_opening = least;
  while (waiting > 0) {
    Waiting next = stack[--waiting];
    while (next.squared_distance < worth_opening && counts(next.box->shell, next.box->cap_of)) {
      if (next.box->children == 0) {
        for (int t = next.box->first; t < next.box->end; ++t) {
          const Triangle& triangle = triangles_[t];
          if (counts(triangle.shell, triangle.cap_of))
            least = nearer_of(least, mesh_.corners(triangle), point);
        }
        worth_opening = least;
        if (least > exact_within * exact_within && least < limit * limit)
          worth_opening = std::pow(exact_within + (std::sqrt(least) - exact_within) / 1.02, 2);
        break;
      }
      const Box* child = &boxes_[next.box->children];
      next = {child, child[0].squared_distance(point)};
      Waiting other{child + 1, child[1].squared_distance(point)};
      if (other.squared_distance < next.squared_distance) std::swap(next, other);
      if (other.squared_distance < worth_opening) stack[waiting++] = other;
    }
  }
  return least < limit * limit ? std::sqrt(least) : limit;
}

std::optional<double> BoxTree::first_hit(const Vector& from, const Vector& to, Faces open_faces,
                                         const std::function<bool(double)>& counts) const {
  const Vector way = difference(to, from);
  const double slack = 1e-13 * (norm(mesh_.bounds.min) + norm(mesh_.bounds.max) + norm(way));
  std::optional<double> first;
  const auto try_triangle = [&](const Triangle& triangle) {
    if ((triangle.cap_of & open_faces) != 0) return;
    const auto share = crossing(mesh_.corners(triangle), from, way, slack);
    if (!share || std::abs(*share - 0.5) > 0.5 + slack / norm(way)) return;
    if (*share < first.value_or(HUGE_VAL) && counts(*share)) first = std::clamp(*share, 0.0, 1.0);
  };
  for_each_near(from, to, slack, std::cref(try_triangle));  // a reference needs no allocation
  return first;
}

void BoxTree::for_each_near(const Vector& from, const Vector& to, double reach,
                            const std::function<void(const Triangle&)>& visit) const {
  std::array<int, 64> stack;
  std::size_t waiting = 0;
  stack[waiting++] = 0;
  while (waiting > 0) {
    const Box& box = boxes_[stack[--waiting]];
    if (!box.may_meet(from, to, reach)) continue;
    if (box.children == 0) {
      for (int t = box.first; t < box.end; ++t) visit(triangles_[t]);
    } else {
      stack[waiting++] = box.children;
      stack[waiting++] = box.children + 1;
    }
  }
}

}  // namespace meniscus::detail
