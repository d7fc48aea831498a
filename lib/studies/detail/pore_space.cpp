#include <algorithm>
#include <cmath>
#include <limits>
#include <meniscus/domain/detail/sampled/smooth_surface.hpp>
#include <meniscus/studies/detail/pore_space.hpp>
#include <utility>

namespace meniscus::detail::studies {

double count_of(const NodeSet& nodes) {
  return static_cast<double>(std::count(nodes.begin(), nodes.end(), true));
}

NodeSet fluid_nodes(const Simulation& simulation,
                    const std::function<bool(const Fields&, std::size_t)>& belongs) {
  const Solver& solver = Solver::of(simulation);
  const Fields own = simulation.fields();
  Bytes bits(own.density.size() / 8 + 1, '\0');
  for (std::size_t i = 0; i < own.density.size(); ++i) {
    if (!own.is_solid(i) && (!belongs || belongs(own, i)))
      bits[i / 8] = static_cast<char>(bits[i / 8] | 1 << i % 8);
  }
  const Grid& grid = solver.checked().grid();
  NodeSet members(grid.nodes());
  int rank = 0;
  for (const Bytes& part : solver.ranks().gather(bits)) {
    const Block block = aligned_block(solver.decomposition(), rank++, Precision::float64);
    for (Index i = 0; i < block.layout().nodes(); ++i) {
      if ((part[i / 8] >> i % 8 & 1) != 0) members[grid.number_of(block.node_numbered(i))] = true;
    }
  }
  return members;
}

PoreSpace::PoreSpace(const Simulation& simulation)
    : grid(simulation.problem().domain), walls(wall_links(simulation)) {
  for (const Side& side : simulation.problem().sides) {
    if (side.type != SideType::wall) is_wall_.at(face_of(side.at)) = false;
  }
}

bool PoreSpace::has_walls() const {
  for (int face = 0; face < 2 * grid.dimension(); ++face) {
    if (!grid.periodic()[face / 2] && is_wall_[face]) return true;
  }
  return !walls.closed.empty();
}

std::optional<Coordinates> PoreSpace::step(Coordinates node, int axis, int sign) const {
  node[axis] += sign;
  return node[axis] >= 0 && node[axis] < grid.size()[axis] ? node : grid.wrap(node);
}

std::optional<Index> PoreSpace::next_of(const NodeSet& members, const Coordinates& node, int axis,
                                        int sign) const {
  const std::optional<Coordinates> next = step(node, axis, sign);
  if (!next || !members[grid.number_of(*next)]) return std::nullopt;
  const Index link = 3 * grid.number_of(sign > 0 ? node : *next) + axis;
  if (std::binary_search(walls.closed.begin(), walls.closed.end(), link)) return std::nullopt;
  return grid.number_of(*next);
}

bool PoreSpace::is_bounded(const NodeSet& members, const Coordinates& node, int axis,
                           int sign) const {
  return step(node, axis, sign) ? !next_of(members, node, axis, sign)
                                : is_wall_[2 * axis + (sign > 0 ? 1 : 0)];
}

/// `places` has the position of each visited node along the axis, as if the periodic domain were
/// unrolled. A region meets its own image if it reaches one node at two such positions.
void PoreSpace::for_each_region(
    const NodeSet& members, std::optional<int> axis,
    const std::function<void(const std::vector<Index>&, bool)>& visit) const {
  constexpr std::int32_t unvisited = std::numeric_limits<std::int32_t>::min();
  std::vector<std::int32_t> places(members.size(), unvisited);
  for (Index first = 0; first < grid.nodes(); ++first) {
    if (!members[first] || places[first] != unvisited) continue;
    std::vector<Index> region{first};
    places[first] = 0;
    bool meets_image = false;
    std::array<bool, 2> touches_end{};
    for (std::size_t done = 0; done < region.size(); ++done) {
      const Coordinates from = grid.node_numbered(region[done]);
      for (int face = 0; face < 2 * grid.dimension(); ++face) {
        const int sign = 2 * (face % 2) - 1;
        const bool is_along = face / 2 == axis;
        if (is_along && !step(from, face / 2, sign)) touches_end.at(face % 2) = true;
        const std::optional<Index> next = next_of(members, from, face / 2, sign);
        if (!next) continue;
        const std::int32_t place = places[region[done]] + (is_along ? sign : 0);
        if (places[*next] == unvisited) {
          places[*next] = place;
          region.push_back(*next);
        }
        meets_image = meets_image || places[*next] != place;
      }
    }
    visit(region, meets_image || (touches_end[0] && touches_end[1]));
  }
}

NodeSet PoreSpace::crossing_part(const NodeSet& members, int axis) const {
  NodeSet crossing(members.size());
  for_each_region(members, axis, [&](const std::vector<Index>& nodes, bool crosses) {
    for (const Index node : nodes) crossing[node] = crosses;
  });
  return crossing;
}

/// The pores shrink node by node along each axis in turn, and what is left grows back.
NodeSet PoreSpace::wide_part(const NodeSet& pores, int width) const {
  const int shrinkings = width / 2 * grid.dimension();
  NodeSet part = pores;
  for (int pass = 0; pass < 2 * shrinkings; ++pass) {
    const int axis = pass % grid.dimension();
    const NodeSet before = part;
    for (Index i = 0; i < grid.nodes(); ++i) {
      if (!before[i]) continue;
      const Coordinates at = grid.node_numbered(i);
      for (const int sign : {-1, 1}) {
        if (pass < shrinkings) {
          if (is_bounded(before, at, axis, sign)) part[i] = false;
        } else if (const auto next = next_of(pores, at, axis, sign)) {
          part[*next] = true;
        }
      }
    }
  }
  return part;
}

bool PoreSpace::has_mismatched_ends(const NodeSet& pores, int axis) const {
  std::vector<Index> changes(grid.size()[axis]);
  for (Index i = 0; i < grid.nodes(); ++i) {
    const Coordinates at = grid.node_numbered(i);
    const std::optional<Coordinates> next = step(at, axis, 1);
    if (next && pores[grid.number_of(*next)] != pores[i]) ++changes[at[axis]];
  }
  const Index at_ends = std::exchange(changes.back(), 0);
  return 2 * at_ends > 3 * *std::max_element(changes.begin(), changes.end());
}

double PoreSpace::hydraulic_radius(const NodeSet& some, const NodeSet& pores) const {
  double faces = 0;
  for (Index i = 0; i < grid.nodes(); ++i) {
    if (!some[i]) continue;
    const Coordinates from = grid.node_numbered(i);
    for (int a = 0; a < grid.dimension(); ++a) {
      for (const int sign : {-1, 1}) faces += is_bounded(pores, from, a, sign) ? 1 : 0;
    }
  }
  return faces > 0 ? count_of(some) / faces : HUGE_VAL;
}

std::vector<float> PoreSpace::wall_distances(const NodeSet& pores) const {
  std::vector<float> squares(pores.size());
  for (std::size_t i = 0; i < pores.size(); ++i) squares[i] = pores[i] ? HUGE_VALF : 0;
  for (int a = 0; a < grid.dimension(); ++a) {
    const std::vector<float> before = squares;
    spread_squared_distances(squares, grid, a);
    // That knows no sides, thin walls or shifts, so the lines are followed from those.
    const auto follow = [&](std::optional<Coordinates> at, int sign, float base, Index steps) {
      for (; at && steps <= grid.size()[a]; at = step(*at, a, sign), ++steps) {
        float& square = squares[grid.number_of(*at)];
        square = std::min(square, base + static_cast<float>(steps * steps));
      }
    };
    for (Index i = 0; i < grid.nodes(); ++i) {
      const Coordinates node = grid.node_numbered(i);
      for (const int sign : {-1, 1}) {
        if (grid.shift()[a] != 0) follow(node, sign, before[i], 0);
        const std::optional<Coordinates> next = step(node, a, sign);
        const bool meets_solid = next && !pores[grid.number_of(*next)];
        if (pores[i] && !meets_solid && is_bounded(pores, node, a, sign)) follow(node, -sign, 0, 1);
      }
    }
  }
  for (float& square : squares) square = std::sqrt(square);
  return squares;
}

}  // namespace meniscus::detail::studies
