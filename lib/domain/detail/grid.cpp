#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/node_box.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

constexpr Index longest_side = Index{1} << 30;
constexpr double most_nodes = 1e14;

Index periods_beyond(Index coordinate, Index size) {
  if (coordinate >= 0) return coordinate < size ? 0 : coordinate / size;
  return -((size - 1 - coordinate) / size);
}

void check_size(const std::vector<Index>& size) {
  if (size.size() != 2 && size.size() != 3) {
    throw InputError(fmt::format(
        "domain.size has {} entries: give the nodes along x and y, or x, y and z", size.size()));
  }
  double nodes = 1;
  for (const Index side : size) nodes *= static_cast<double>(side);
  const auto [shortest, longest] = std::minmax_element(size.begin(), size.end());
  if (*shortest < 1 || *longest > longest_side || nodes > most_nodes) {
    throw InputError(
        fmt::format("domain.size is {}: give 1 to {} nodes a side, and at most {:g} in all",
                    fmt::join(size, " x "), longest_side, most_nodes));
  }
}

}  // namespace

Grid::Grid(const Domain& domain)
    : dimension_(static_cast<int>(domain.size.size())),
      shift_(domain.shift),
      is_shifted_(shift_ != Coordinates{}) {
  check_size(domain.size);
  std::copy(domain.size.begin(), domain.size.end(), size_.begin());
  std::copy_n(domain.periodic.begin(), dimension_, periodic_.begin());
  for (std::size_t a = 0; a < 3; ++a) {
    if (shift_[a] == 0) continue;
    if (a == 0 || !periodic_[a] || !periodic_[0] || shift_[a] <= -size_[0] ||
        shift_[a] >= size_[0]) {
      throw InputError(
          "domain.shift moves along x what crosses another side: make both periodic, leave the "
          "shift's x entry 0, and keep the others below the length of x");
    }
  }
  copies_ = {Vector{}};
  for (std::size_t a = 0; a < 3; ++a) {
    if (!periodic_[a]) continue;
    Vector period{-static_cast<double>(shift_[a]), 0, 0};
    period[a] = static_cast<double>(size_[a]);
    for (const Vector& copy : std::vector<Vector>(copies_)) {
      copies_.push_back(moved(copy, period, 1));
      copies_.push_back(moved(copy, period, -1));
    }
  }
  copies_.erase(copies_.begin());
}

std::vector<Coordinates> Grid::sample_nodes(Index count) const {
  std::vector<Coordinates> nodes(count);
  for (Index i = 0; i < count; ++i) {
    for (Index a = 0; a < 3; ++a) {
      nodes[i][a] = static_cast<Index>(random_at({i, a}, 0) * static_cast<double>(size_[a]));
    }
  }
  return nodes;
}

std::optional<Coordinates> Grid::wrap(Coordinates node) const {
  for (std::size_t a = 3; a-- > 0;) {  // x last, since the others shift it
    const Index periods = periods_beyond(node[a], size_[a]);
    if (periods == 0) continue;
    if (!periodic_[a]) return std::nullopt;
    node[a] -= periods * size_[a];
    node[0] += periods * shift_[a];
  }
  return node;
}

Vector Grid::wrap_point(Vector point) const {
  for (std::size_t a = 3; a-- > 0;) {
    const bool is_inside = point[a] >= 0 && point[a] <= static_cast<double>(size_[a] - 1);
    if (is_inside || !periodic_[a]) continue;
    const double periods = std::floor((point[a] + 0.5) / static_cast<double>(size_[a]));
    point[a] -= periods * static_cast<double>(size_[a]);
    point[0] += periods * static_cast<double>(shift_[a]);
  }
  return point;
}

Vector Grid::copy_nearest(const Shape& shape, const Vector& point) const {
  Vector nearest = point;
  if (!shape.repeats) return nearest;
  // For a ball and a box each axis can be decided by itself, instead of trying up to 27 copies.
  const auto* ball = shape.distance.target<BallDistance>();
  if (ball != nullptr && !is_shifted_) {
    for (std::size_t a = 0; a < 3; ++a) {
      const auto period = static_cast<double>(size_[a]);
      const double beyond = point[a] - ball->center[a];
      if (periodic_[a] && std::abs(beyond) > period / 2)
        nearest[a] -= std::copysign(period, beyond);
    }
    return nearest;
  }
  const auto* box = shape.distance.target<BoxDistance>();
  if (box != nullptr && !is_shifted_) {
    for (int a = 0; a < box->axes; ++a) {
      if (!periodic_[a]) continue;
      const auto period = static_cast<double>(size_[a]);
      for (const double copy : {point[a] + period, point[a] - period}) {
        if (box->excess(a, copy) < box->excess(a, nearest[a])) nearest[a] = copy;
      }
    }
    return nearest;
  }
  if (const auto* mesh = shape.distance.target<MeshDistance>())
    return mesh->nearest(*this, true, point, HUGE_VAL).point;
  double least = shape.distance(point);
  for (const Vector& copy : copies_) {
    const double trial = shape.distance(moved(point, copy, 1));
    if (!(trial < least)) continue;
    least = trial;
    nearest = moved(point, copy, 1);
  }
  return nearest;
}

double Grid::distance(const Shape& shape, const Vector& point) const {
  const auto* mesh = shape.distance.target<MeshDistance>();
  const double nearest = mesh != nullptr
                             ? mesh->nearest(*this, shape.repeats, point, HUGE_VAL).distance
                             : shape.distance(copy_nearest(shape, point));
  if (std::isnan(nearest)) {
    throw InputError(fmt::format("a shape's distance at ({}) is not a number: fix its function",
                                 fmt::join(point, ", ")));
  }
  return shape.inverted ? -nearest : nearest;
}

bool Grid::has_node_in(const Shape& shape) const {
  const auto may_hold = [&](const NodeBox& box) {
    return distance(shape, box.center()) <= norm(box.diagonal());
  };
  return search_by_halving({{}, size_}, may_hold, [](const Coordinates&) { return true; });
}

Vector Grid::normal(const Shape& shape, const Vector& point) const {
  Vector slope{};
  for (int a = 0; a < dimension_; ++a) {
    Vector nudge{};
    nudge[a] = 0.125;
    slope[a] = distance(shape, moved(point, nudge, 1)) - distance(shape, moved(point, nudge, -1));
  }
  return norm(slope) < 1e-9 ? Vector{} : scaled(slope, 1 / norm(slope));
}

}  // namespace meniscus::detail
