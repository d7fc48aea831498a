#include <algorithm>
#include <meniscus/models/immiscible/detail/start/census.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

/// Disjoint sets of cells.
class Unions {
 public:
  explicit Unions(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  Index root_of(Index cell) {
    while (parents_[cell] != cell) cell = parents_[cell] = parents_[parents_[cell]];
    return cell;
  }
  void join(Index one, Index other) { parents_[root_of(one)] = root_of(other); }

 private:
  std::vector<Index> parents_;
};

void count_bodies(const Sketch& sketch, Phase phase, Census& census) {
  const auto belongs = [&](Index cell) {
    return !sketch.cells()[cell].is_solid && sketch.cells()[cell].phase() == phase;
  };
  const Index cells = sketch.coarse().nodes();
  Unions bodies(cells);
  std::vector<Index> vents;
  for (Index cell = 0; cell < cells; ++cell) {
    for (int face = 0; belongs(cell) && face < 2 * sketch.grid().dimension(); ++face) {
      const std::optional<Index> next = sketch.next_of(cell, face);
      if (next && belongs(*next)) bodies.join(cell, *next);
      const Side* const side = next ? nullptr : sketch.side_at(cell, face);
      if (side != nullptr && is_open(side->type) && side->type != SideType::velocity)
        vents.push_back(cell);
    }
  }
  std::vector<bool> has_vent(cells);
  for (const Index cell : vents) has_vent[bodies.root_of(cell)] = true;
  for (Index cell = 0; cell < cells; ++cell) {
    if (!belongs(cell) || bodies.root_of(cell) != cell) continue;
    ++census.bodies;
    if (!has_vent[cell]) ++census.trapped_bodies;
  }
}

/// A solid's area is counted between nodes, since its pores may be smaller than the cells.
void add_areas(const Sketch& sketch, Index cell, const Vector& center, Census& census) {
  for (int face = 0; face < 2 * sketch.grid().dimension(); ++face) {
    const int axis = face / 2;
    const double area = sketch.cell_volume() / sketch.spacing()[axis];
    Vector beside{std::round(center[0]), std::round(center[1]), std::round(center[2])};
    beside[axis] += face % 2 == 0 ? -1 : 1;
    if (sketch.is_solid(beside)) census.wall_area += sketch.cell_volume();
    if (const std::optional<Index> next = sketch.next_of(cell, face)) {
      const Sketch::Cell& there = sketch.cells()[*next];
      if (!there.is_solid && there.phase() != sketch.cells()[cell].phase())
        census.interface_area += area / 2;
    } else if (const Side* const side = sketch.side_at(cell, face);
               !sketch.grid().periodic()[axis] &&
               (side == nullptr || side->type == SideType::wall)) {
      census.wall_area += area;
    }
  }
}

}  // namespace

Census::Census(const Sketch& sketch, Phase lighter, const Vector& down) {
  const Grid& coarse = sketch.coarse();
  std::array<std::vector<double>, 3> planes;
  for (int a = 0; a < 3; ++a) planes.at(a).resize(coarse.size()[a]);
  double top = -HUGE_VAL, bottom = HUGE_VAL;
  for (Index cell = 0; cell < coarse.nodes(); ++cell) {
    if (sketch.cells()[cell].is_solid) continue;
    const Coordinates place = coarse.node_numbered(cell);
    const Vector center = sketch.center_of(place);
    const bool is_lighter = sketch.cells()[cell].phase() == lighter;
    (is_lighter ? volume_of_lighter : volume_of_denser) += sketch.cell_volume();
    if (is_lighter) bottom = std::min(bottom, -dot(center, down));
    if (!is_lighter) top = std::max(top, -dot(center, down));
    for (int a = 0; a < 3; ++a)
      planes.at(a)[place[a]] += sketch.cell_volume() / sketch.spacing()[a];
    add_areas(sketch, cell, center, *this);
  }
  for (int a = 0; a < 3; ++a) {
    narrowest[a] = HUGE_VAL;
    for (const double area : planes.at(a)) {
      if (area > 0) narrowest[a] = std::min(narrowest[a], area);
    }
  }
  fall = std::max(top - bottom, 0.0);
  count_bodies(sketch, lighter, *this);
}

}  // namespace meniscus::detail
