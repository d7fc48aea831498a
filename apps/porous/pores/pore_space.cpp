#include "pore_space.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

namespace meniscus::apps {
namespace {

constexpr std::int32_t unvisited = std::numeric_limits<std::int32_t>::min();

}  // namespace

Index count_of(const NodeSet& nodes) { return std::count(nodes.begin(), nodes.end(), true); }

NodeGrid::NodeGrid(const Problem& problem, std::vector<Index> closed_links)
    : dimension_(static_cast<int>(problem.domain.size.size())),
      periodic_(problem.domain.periodic),
      shift_(problem.domain.shift),
      closed_links_(std::move(closed_links)) {
  std::copy(problem.domain.size.begin(), problem.domain.size.end(), size_.begin());
  for (const Side& side : problem.sides) {
    if (side.type != SideType::wall) is_wall_.at(static_cast<std::size_t>(side.at)) = false;
  }
}

Coordinates NodeGrid::node(std::size_t index) const {
  const auto n = static_cast<Index>(index);
  return {n % size_[0], n / size_[0] % size_[1], n / size_[0] / size_[1]};
}

Coordinates NodeGrid::nearest_node(const Vector& position) const {
  Coordinates node{};
  for (int a = 0; a < dimension_; ++a)
    node[a] = std::clamp<Index>(std::llround(position[a]), 0, size_[a] - 1);
  return node;
}

bool NodeGrid::has_walls() const {
  for (int a = 0; a < dimension_; ++a) {
    if (!periodic_[a] && (is_wall(a, -1) || is_wall(a, 1))) return true;
  }
  return !closed_links_.empty();
}

bool NodeGrid::step(Coordinates& node, int axis, int sign) const {
  node[axis] += sign;
  if (node[axis] >= 0 && node[axis] < size_[axis]) return true;
  if (!periodic_[axis]) return false;
  node[axis] -= sign * size_[axis];
  node[0] = (node[0] + sign * shift_[axis] + size_[0]) % size_[0];
  return true;
}

std::optional<std::size_t> NodeGrid::next_of(const NodeSet& members, const Coordinates& node,
                                             int axis, int sign) const {
  Coordinates next = node;
  if (!step(next, axis, sign) || !members[index(next)]) return std::nullopt;
  const Index link = 3 * static_cast<Index>(index(sign > 0 ? node : next)) + axis;
  if (std::binary_search(closed_links_.begin(), closed_links_.end(), link)) return std::nullopt;
  return index(next);
}

bool NodeGrid::is_bounded(const NodeSet& members, const Coordinates& node, int axis,
                          int sign) const {
  return is_at_side(node, axis, sign) ? is_wall(axis, sign) : !next_of(members, node, axis, sign);
}

NodeSet NodeGrid::gather(const Job& job, const Fields& own,
                         const std::function<bool(double)>& belongs) const {
  // A message is the block's origin and size, and then one bit for each node.
  std::array<Coordinates, 2> box{own.origin, own.size};
  std::string message(sizeof box + own.density.size() / 8 + 1, '\0');
  std::memcpy(message.data(), box.data(), sizeof box);
  for (std::size_t i = 0; i < own.density.size(); ++i) {
    char& byte = message[sizeof box + i / 8];
    if (!own.is_solid(i) && belongs(own.density[i])) byte = static_cast<char>(byte | 1 << i % 8);
  }
  NodeSet members(nodes());
  for (const std::string& part : job.gather(message)) {
    std::memcpy(box.data(), part.data(), sizeof box);
    const Fields block{box[0], box[1], {}, {}};
    const auto count = static_cast<std::size_t>(block.size[0] * block.size[1] * block.size[2]);
    for (std::size_t i = 0; i < count; ++i) {
      if ((part[sizeof box + i / 8] >> i % 8 & 1) != 0) members[index(block.node(i))] = true;
    }
  }
  return members;
}

/// `places` has the position of each visited node along the axis, as if the periodic domain were
/// unrolled. A cluster meets its own image if it reaches one node at two such positions.
bool NodeGrid::grow(std::vector<std::size_t>& cluster, const NodeSet& members, int axis,
                    std::vector<std::int32_t>& places) const {
  bool meets_image = false;
  std::array<bool, 2> touches_end{};
  places[cluster.front()] = 0;
  for (std::size_t done = 0; done < cluster.size(); ++done) {
    const Coordinates from = node(cluster[done]);
    for (int link = 0; link < 2 * dimension_; ++link) {
      const int sign = 2 * (link % 2) - 1;
      const bool is_along = link / 2 == axis;
      if (is_along && is_at_side(from, axis, sign)) touches_end.at(link % 2) = true;
      const std::optional<std::size_t> found = next_of(members, from, link / 2, sign);
      if (!found) continue;
      const std::size_t next = *found;
      const std::int32_t place = places[cluster[done]] + (is_along ? sign : 0);
      if (places[next] == unvisited) {
        places[next] = place;
        cluster.push_back(next);
      }
      meets_image = meets_image || places[next] != place;
    }
  }
  return meets_image || (touches_end[0] && touches_end[1]);
}

NodeSet NodeGrid::crossing_part(const NodeSet& members, int axis) const {
  NodeSet crossing(members.size());
  std::vector<std::int32_t> places(members.size(), unvisited);
  std::vector<std::size_t> cluster;
  for (std::size_t first = 0; first < members.size(); ++first) {
    if (!members[first] || places[first] != unvisited) continue;
    cluster.assign(1, first);
    if (!grow(cluster, members, axis, places)) continue;
    for (const std::size_t member : cluster) crossing[member] = true;
  }
  return crossing;
}

bool NodeGrid::has_mismatched_ends(const NodeSet& pores, int axis) const {
  std::vector<Index> changes(size_[axis]);
  for (std::size_t i = 0; i < pores.size(); ++i) {
    Coordinates at = node(i);
    const Index layer = at[axis];
    if (step(at, axis, 1) && pores[index(at)] != pores[i]) ++changes[layer];
  }
  const Index at_ends = std::exchange(changes.back(), 0);
  return 2 * at_ends > 3 * *std::max_element(changes.begin(), changes.end());
}

double NodeGrid::hydraulic_radius(const NodeSet& some, const NodeSet& pores) const {
  double faces = 0;
  for (std::size_t i = 0; i < some.size(); ++i) {
    if (!some[i]) continue;
    const Coordinates from = node(i);
    for (int a = 0; a < dimension_; ++a) {
      for (const int sign : {-1, 1}) faces += is_bounded(pores, from, a, sign) ? 1 : 0;
    }
  }
  return faces > 0 ? static_cast<double>(count_of(some)) / faces
                   : std::numeric_limits<double>::infinity();
}

/// The pores shrink node by node along each axis in turn, and what is left grows back.
NodeSet NodeGrid::wide_part(const NodeSet& pores, int width) const {
  const int shrinkings = width / 2 * dimension_;
  NodeSet part = pores;
  for (int pass = 0; pass < 2 * shrinkings; ++pass) {
    const int axis = pass % dimension_;
    const NodeSet before = part;
    for (std::size_t i = 0; i < before.size(); ++i) {
      if (!before[i]) continue;
      const Coordinates at = node(i);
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

float NodeGrid::least_along(const NodeSet& pores, const std::vector<float>& squares,
                            std::size_t index, int axis) const {
  float least = squares[index];
  for (const int sign : {-1, 1}) {
    Coordinates at = node(index);
    for (Index k = 1; k <= size_[axis] && static_cast<float>(k * k) < least; ++k) {
      const auto square = static_cast<float>(k * k);
      if (is_bounded(pores, at, axis, sign)) least = square;
      if (!step(at, axis, sign)) break;
      least = std::min(least, squares[this->index(at)] + square);
    }
  }
  return least;
}

/// The squared Euclidean distance can be minimised along one axis after another.
std::vector<float> NodeGrid::wall_distances(const NodeSet& pores) const {
  std::vector<float> squares(pores.size()), next(pores.size());
  for (std::size_t i = 0; i < pores.size(); ++i)
    squares[i] = pores[i] ? std::numeric_limits<float>::infinity() : 0;
  for (int a = 0; a < dimension_; ++a) {
    for (std::size_t i = 0; i < pores.size(); ++i) next[i] = least_along(pores, squares, i, a);
    squares.swap(next);
  }
  for (float& square : squares) square = std::sqrt(square);
  return squares;
}

}  // namespace meniscus::apps
