#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/immiscible/detail/start/sketch.hpp>

namespace meniscus::detail {
namespace {

Domain coarsened(const Domain& domain) {
  constexpr Index most_cells = 40'000;
  Domain coarse{domain.size, domain.periodic};
  for (std::size_t a = 0; a < 3; ++a)
    coarse.periodic[a] = domain.periodic[a] && domain.shift[a] == 0;
  for (Index stride = 2; Grid(coarse).nodes() > most_cells; ++stride) {
    for (std::size_t a = 0; a < domain.size.size(); ++a)
      coarse.size[a] = (domain.size[a] + stride - 1) / stride;
  }
  return coarse;
}

Vector spacing_between(const Grid& grid, const Grid& coarse) {
  Vector spacing{};
  for (int a = 0; a < 3; ++a)
    spacing[a] = static_cast<double>(grid.size()[a]) / static_cast<double>(coarse.size()[a]);
  return spacing;
}

Coordinates node_nearest(const Vector& position) {
  return {std::lround(position[0]), std::lround(position[1]), std::lround(position[2])};
}

}  // namespace

Sketch::Sketch(const Problem& problem, const Mixture& mixture)
    : problem_(problem),
      grid_(problem.domain),
      coarse_(coarsened(problem.domain)),
      spacing_(spacing_between(grid_, coarse_)),
      whole_(grid_.dimension(), {}, grid_.size(), 1),
      sides_(grid_, problem.domain.wall, problem.sides),
      solids_(grid_, &whole_, shapes_of(problem.solids), 0),
      layers_(grid_, &whole_, problem.initial, mixture, norm(spacing_)),
      cells_(coarse_.nodes()) {
  for (Index n = 0; n < coarse_.nodes(); ++n) {
    const Vector center = center_of(coarse_.node_numbered(n));
    const Vector node = position_of(node_nearest(center));
    cells_[n].is_solid = is_solid(node);
    // A function is known only at the fluid's nodes.
    if (!problem.initial.state) cells_[n].depth = layers_.depth_at(center);
    if (problem.initial.state && !cells_[n].is_solid) cells_[n].depth = layers_.depth_at(node);
  }
}

Vector Sketch::center_of(const Coordinates& cell) const {
  Vector center{};
  for (int a = 0; a < 3; ++a) center[a] = (static_cast<double>(cell[a]) + 0.5) * spacing_[a] - 0.5;
  return center;
}

std::optional<Index> Sketch::next_of(Index cell, int face) const {
  Coordinates next = coarse_.node_numbered(cell);
  next[face / 2] += face % 2 == 0 ? -1 : 1;
  const std::optional<Coordinates> inside = coarse_.wrap(next);
  return inside ? std::optional(coarse_.number_of(*inside)) : std::nullopt;
}

const Side* Sketch::side_at(Index cell, int face) const {
  Coordinates node = node_nearest(center_of(coarse_.node_numbered(cell)));
  node[face / 2] = face % 2 == 0 ? 0 : grid_.size()[face / 2] - 1;
  const int side = sides_.side_at(face, node);
  return side == SideMap::unlisted ? nullptr : &problem_.sides[side];
}

bool Sketch::is_solid(const Vector& position) const {
  const Vector inside = grid_.wrap_point(position);
  const std::vector<int>& near = solids_.near(inside);
  return std::any_of(near.begin(), near.end(), [&](int i) {
    return distance_within(grid_, problem_.solids[i].shape, inside, 0) <= 0;
  });
}

}  // namespace meniscus::detail
