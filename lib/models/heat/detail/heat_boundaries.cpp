#include <algorithm>
#include <map>
#include <meniscus/models/heat/detail/heat_boundaries.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <tuple>

namespace meniscus::detail {
namespace {

constexpr double nearest_wall = 1e-3;

bool is_along_axis(int dimension, int direction) {
  return direction < diagonal_direction(dimension, 0);
}

bool passes_heat(const WallCrossing& crossing) {
  return crossing.wall->reduced_temperature || crossing.wall->heat_flux;
}

/// Sums a node's links to one wall. A wall that is halfway on all of them consists of the faces of
/// the node's cell. Any other is found along each link, which has the weight W = 6 w_i. At the
/// fraction q the link conducts as W / q, which is of second order (Gibou et al. 2002). It stands
/// for the area W |e . n|, and these add up to the true area whatever the normal n is.
class WallLinks {
 public:
  void add(int dimension, int direction, const WallCrossing& crossing) {
    const double weight = 6 * lattice_weight(dimension, direction);
    const Vector normal = mirrored(crossing.normal, crossing.symmetric_axes);
    faces_ += is_along_axis(dimension, direction) ? 1 : 0;
    conductance_ += weight / std::max(crossing.fraction, nearest_wall);
    area_ += weight * std::abs(dot(normal, position_of(neighbour(dimension, {}, direction))));
    is_halfway_ = is_halfway_ && crossing.fraction == 0.5;
    has_normals_ = has_normals_ && normal != Vector{};
  }
  [[nodiscard]] double conductance() const { return is_halfway_ ? 2 * faces_ : conductance_; }
  [[nodiscard]] double area() const { return is_halfway_ || !has_normals_ ? faces_ : area_; }

 private:
  double faces_ = 0, conductance_ = 0, area_ = 0;
  bool is_halfway_ = true, has_normals_ = true;
};

bool reflects(const WallCrossing& crossing) {
  return crossing.fraction == 0.5 && !crossing.wall->reduced_temperature;
}

/// Without the reflected links, the layer of nodes at a wall would conduct a sixth too little along
/// it. Both ends of a link apply the same test, so they agree.
Array<std::uint8_t, 6> reflected_links(const BoundaryNode& at, const Geometry& geometry) {
  const Block& block = geometry.block();
  const int dimension = block.dimension();
  Array<std::uint8_t, 6> counts{};
  for (int from_wall = 1; is_along_axis(dimension, from_wall); ++from_wall) {
    if (!contains(at.from_solid, from_wall) || !reflects(at.crossing_from(from_wall))) continue;
    for (int along = 1; is_along_axis(dimension, along); ++along) {
      if (along == from_wall || along == opposite(from_wall) ||
          contains(at.from_solid | at.from_mirror | at.from_open | at.through_gap, opposite(along)))
        continue;
      const Coordinates next = neighbour(dimension, at.node, along);
      if (!geometry.is_fluid(block.site(neighbour(dimension, next, opposite(from_wall)))) &&
          reflects(geometry.crossing(next, opposite(from_wall))))
        ++counts[along - 1];
    }
  }
  return counts;
}

bool has_curved_links(const BoundaryNode& at) {
  return std::any_of(at.crossings, at.crossings + __builtin_popcount(at.from_solid),
                     [](const WallCrossing& crossing) {
                       return crossing.fraction != 0.5 || crossing.wall->velocity;
                     });
}

/// Extends the last copy if this one continues it, and that is not before `first`.
void add_copy(std::vector<HaloCopy>& copies, Index first, Index to, Index from, int longest_copy) {
  if (static_cast<Index>(copies.size()) > first) {
    HaloCopy& last = copies.back();
    if (last.to + last.count == to && last.from + last.count == from && last.count < longest_copy) {
      ++last.count;
      return;
    }
  }
  copies.push_back({to, from, 1});
}

}  // namespace

void HeatBoundaryFinder::add(const BoundaryNode& at, const Geometry& geometry) {
  const Block& block = geometry.block();
  if (block.is_on_face(at.node)) row_of_site_[at.site] = at.row;
  for (int i = 1; i < direction_count(block.dimension()); ++i) {
    if (!contains(at.from_halo | at.from_mirror, i)) continue;
    const Coordinates source = neighbour(block.dimension(), at.node, opposite(i));
    halo_.emplace(block.site(source), source);
  }

  const ConductionFix fix{at.site, at.through_gap, reflected_links(at, geometry)};
  const auto& counts = fix.reflected.values;
  if (fix.gaps != 0 || *std::max_element(std::begin(counts), std::end(counts)) != 0)
    found_.fixes.push_back(fix);

  const auto first = static_cast<Index>(found_.sources.size());
  add_sources(at, geometry);
  const HeatNode node{at.site, first, static_cast<Index>(found_.sources.size()),
                      has_curved_links(at) ? at.from_solid : 0, at.through_gap};
  if (node.curved != 0 || node.gaps != 0) {
    found_.late_nodes.push_back(node);
  } else if (node.end_source > first) {
    found_.row_nodes.add(at.row, node);
  }
}

/// A wall thinner than a node is found only along the axes, so that link stands for all.
void HeatBoundaryFinder::add_thin_wall(const WallCrossing& crossing, int axis) {
  if (!passes_heat(crossing)) return;
  found_.sources.push_back({crossing.surface, 0, 1 / std::max(crossing.fraction, nearest_wall),
                            std::abs(crossing.normal[axis])});
}

void HeatBoundaryFinder::add_sources(const BoundaryNode& at, const Geometry& geometry) {
  const int dimension = geometry.block().dimension();
  std::map<int, WallLinks> walls;
  std::map<int, HeatSource> open_sides;
  for (int i = 1; i < direction_count(dimension); ++i) {
    if (contains(at.from_solid, i)) {
      const WallCrossing& crossing = at.crossing_from(i);
      if (passes_heat(crossing)) walls[crossing.surface].add(dimension, i, crossing);
    } else if (contains(at.through_gap, i)) {
      if (is_along_axis(dimension, i))
        add_thin_wall(geometry.thin_crossing(at.node, opposite(i)), (i - 1) / 2);
    } else if (contains(at.from_open, i)) {
      const Coordinates source = neighbour(dimension, at.node, opposite(i));
      HeatSource& side = open_sides[1 + geometry.sides().image_of(source).open.value()];
      side.open |= 1U << i;
      side.conductance += is_along_axis(dimension, i) ? 2 : 0;
    }
  }
  for (const auto& [surface, links] : walls)
    found_.sources.push_back({surface, 0, links.conductance(), links.area()});
  for (const auto& [surface, side] : open_sides)
    found_.sources.push_back({surface, side.open, side.conductance, 0});
}

HeatBoundaries HeatBoundaryFinder::finish(BoundarySearch& search) && {
  constexpr Index of_another_rank = -1;
  std::vector<std::tuple<Index, Index, Index>> copies;  // the row, and the two sites
  for (const auto& [site, node] : halo_) {
    const Index from = search.site_of(node, site);
    const auto row = row_of_site_.find(from);
    if (from != site)
      copies.emplace_back(row != row_of_site_.end() ? row->second : of_another_rank, site, from);
  }
  std::sort(copies.begin(), copies.end());
  for (const auto& [row, to, from] : copies) {
    if (row == of_another_rank) {
      add_copy(found_.relayed_copies, 0, to, from, search.longest_copy);
    } else {
      add_copy(found_.own_copies.records, found_.own_copies.open_row(row), to, from,
               search.longest_copy);
    }
  }
  found_.surface_count = search.geometry.surface_count();
  const auto is_curved = [](const HeatNode& node) { return node.curved != 0; };
  found_.curved_nodes =
      std::stable_partition(found_.late_nodes.begin(), found_.late_nodes.end(), is_curved) -
      found_.late_nodes.begin();
  found_.is_curved_on_any_rank = search.ranks.any(found_.curved_nodes > 0);
  return std::move(found_);
}

}  // namespace meniscus::detail
