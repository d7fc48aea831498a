#include <algorithm>
#include <meniscus/domain/detail/sampled/fluid_distance.hpp>
#include <meniscus/domain/detail/shape_index.hpp>
#include <queue>

namespace meniscus::detail {
namespace {

/// The distance of a node that no path joins to an interface.
constexpr float beyond_any_interface = 1e6F;

/// Gives each solid node the phase of the nearest fluid node, so that the smoothing sees an
/// interface run on into the wall rather than along it. Returns the solid nodes that are
/// more than three nodes from the fluid.
NodeFlags continue_into_solids(NodeFlags& is_inside, const NodeFlags& is_solid, const Grid& grid) {
  constexpr std::uint8_t neither = 2;
  for (std::size_t n = 0; n < is_inside.size(); ++n) {
    if (is_solid[n] != 0) is_inside[n] = neither;
  }
  const std::vector<float> to_inside = squared_distance_to(1, is_inside, grid);
  const std::vector<float> to_outside = squared_distance_to(0, is_inside, grid);
  NodeFlags is_deep(is_inside.size());
  for (std::size_t n = 0; n < is_inside.size(); ++n) {
    is_inside[n] = to_inside[n] < to_outside[n] ? 1 : 0;
    is_deep[n] = std::min(to_inside[n], to_outside[n]) > 9 ? 1 : 0;
  }
  return is_deep;
}

/// Sethian's fast marching method, of second order. It starts from the nodes beside the interface,
/// and solves |grad d| = 1 at the others in the order of their distance. It never enters a blocked
/// node.
class FastMarching {
 public:
  FastMarching(const NodeFlags& is_inside, const NodeFlags& is_blocked, const Grid& grid)
      : is_inside_(is_inside), is_blocked_(is_blocked), grid_(grid) {}

  std::vector<float> distances_from(const std::vector<float>& surface) && {
    distance_.assign(surface.size(), beyond_any_interface);
    is_known_.resize(surface.size());
    for (Index n = 0; n < grid_.nodes(); ++n) {
      if (is_blocked_[n] == 0) start_at(n, surface);
    }
    for (Index n = 0; n < grid_.nodes(); ++n) {
      if (is_known_[n]) update_around(n);
    }
    while (!front_.empty()) {
      const Index nearest = front_.top().second;
      front_.pop();
      if (is_known_[nearest]) continue;
      is_known_[nearest] = true;
      update_around(nearest);
    }
    for (Index n = 0; n < grid_.nodes(); ++n) {
      if (is_inside_[n] != 0) distance_[n] = -distance_[n];
    }
    return std::move(distance_);
  }

 private:
  static constexpr Index none = -1;

  /// Returns the number of the node that is `steps` away along an axis, or `none` beyond a side.
  [[nodiscard]] Index within(Index number, const Coordinates& node, int axis, Index steps) const {
    const Index place = node[axis] + steps;
    if ((place < 0 || place >= grid_.size()[axis]) && !wraps_along(grid_, axis)) return none;
    return beside(grid_, number, node[axis], axis, steps);
  }

  /// A node beside the interface takes the value of the smooth surface, divided by its slope.
  void start_at(Index number, const std::vector<float>& surface) {
    const Coordinates node = grid_.node_numbered(number);
    const float here = surface[number];
    float along_links = beyond_any_interface;
    float squared_slope = 0;
    for (int a = 0; a < grid_.dimension(); ++a) {
      float rise = 0;
      float run = 0;
      for (const Index step : {-1, 1}) {
        const Index next = within(number, node, a, step);
        if (next == none) continue;
        rise += static_cast<float>(step) * (surface[next] - here);
        run += 1;
        if (is_blocked_[next] == 0 && is_inside_[next] != is_inside_[number])
          along_links = std::min(along_links, here / (here - surface[next]));
      }
      if (run > 0) squared_slope += rise * rise / (run * run);
    }
    if (along_links == beyond_any_interface) return;
    distance_[number] = std::min(along_links, std::abs(here) / std::sqrt(squared_slope + 1e-12F));
    is_known_[number] = true;
  }

  void update_around(Index number) {
    const Coordinates node = grid_.node_numbered(number);
    for (int a = 0; a < grid_.dimension(); ++a) {
      for (const Index step : {-1, 1}) {
        const Index next = within(number, node, a, step);
        if (next == none || is_blocked_[next] != 0 || is_known_[next]) continue;
        Coordinates there = node;
        there[a] += step;
        if (there[a] < 0 || there[a] == grid_.size()[a]) there = grid_.node_numbered(next);
        const float trial = solve_at(next, there);
        if (trial >= distance_[next]) continue;
        distance_[next] = trial;
        front_.emplace(trial, next);
      }
    }
  }

  /// The slope along an axis is weight * (d - base), from the known nodes on the nearer side.
  struct Difference {
    double base = HUGE_VAL, weight = 1;
  };

  [[nodiscard]] Difference upwind_of(Index number, const Coordinates& node, int axis) const {
    Difference best;
    double nearest = HUGE_VAL;
    for (const Index step : {-1, 1}) {
      const Index first = within(number, node, axis, step);
      if (first == none || !is_known_[first] || distance_[first] >= nearest) continue;
      nearest = distance_[first];
      best = {nearest, 1};
      const Index second = within(number, node, axis, 2 * step);
      if (second == none || !is_known_[second]) continue;
      const double further =
          is_inside_[second] == is_inside_[number] ? distance_[second] : -distance_[second];
      if (further <= nearest) best = {(4 * nearest - further) / 3, 1.5};
    }
    return best;
  }

  [[nodiscard]] float solve_at(Index number, const Coordinates& node) const {
    std::array<Difference, 3> differences{};
    for (int a = 0; a < grid_.dimension(); ++a) differences.at(a) = upwind_of(number, node, a);
    std::sort(differences.begin(), differences.end(),
              [](const Difference& a, const Difference& b) { return a.base < b.base; });
    // Axes are added for as long as their known nodes are nearer than the solution so far.
    double solution = HUGE_VAL;
    std::array<double, 3> sums{};
    for (const auto& [base, weight] : differences) {
      if (base >= solution) break;
      const double square = weight * weight;
      sums = {sums[0] + square, sums[1] + square * base, sums[2] + square * base * base};
      solution = (sums[1] + std::sqrt(std::max(0.0, sums[1] * sums[1] - sums[0] * (sums[2] - 1)))) /
                 sums[0];
    }
    return static_cast<float>(solution);
  }

  using Trial = std::pair<float, Index>;

  const NodeFlags& is_inside_;
  const NodeFlags& is_blocked_;
  const Grid& grid_;
  std::vector<float> distance_;  // without its sign
  std::vector<bool> is_known_;
  std::priority_queue<Trial, std::vector<Trial>, std::greater<>> front_;
};

}  // namespace

NodeFlags solid_nodes_of(const std::vector<Solid>& solids, const Grid& grid) {
  NodeFlags is_solid(grid.nodes());
  const Block whole(grid.dimension(), {}, grid.size(), 1);
  for (const Solid& solid : solids) require_distance(solid.shape);
  const ShapeIndex index(grid, &whole, shapes_of(solids), 0);
  for (Index n = 0; n < grid.nodes() && !solids.empty(); ++n) {
    const Vector position = position_of(whole.node_numbered(n));
    const std::vector<int>& near = index.near(position);
    const auto holds = [&](int i) {
      return distance_within(grid, solids[i].shape, position, 0) <= 0;
    };
    is_solid[n] = std::any_of(near.begin(), near.end(), holds) ? 1 : 0;
  }
  return is_solid;
}

std::vector<float> distance_through_fluid(NodeFlags is_inside, const NodeFlags& is_solid,
                                          const Grid& grid) {
  const NodeFlags is_deep = continue_into_solids(is_inside, is_solid, grid);
  const std::vector<float> surface = smooth_surface(is_inside, grid);
  std::vector<float> distance = FastMarching(is_inside, is_deep, grid).distances_from(surface);
  // That distance runs smoothly into the walls, but also through the thin ones. The distance
  // through the fluid alone is rough beside the steps of a wall, so it serves only as a lower
  // bound.
  if (is_deep != is_solid) {
    constexpr float roughness = 1;
    const std::vector<float> in_fluid =
        FastMarching(is_inside, is_solid, grid).distances_from(surface);
    for (std::size_t n = 0; n < distance.size(); ++n) {
      distance[n] = is_inside[n] != 0 ? std::min(distance[n], in_fluid[n] + roughness)
                                      : std::max(distance[n], in_fluid[n] - roughness);
    }
  }
  return distance;
}

}  // namespace meniscus::detail
