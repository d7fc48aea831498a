#include <algorithm>
#include <meniscus/boundary/detail/wetting/wetting_stencil.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/side_advice.hpp>
#include <meniscus/problem/detail/survey.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

/// Returns half the interface width. A region that is nowhere as deep as this holds no bulk phase,
/// and soon disappears.
double lasting_depth(const CheckedProblem& checked) {
  return checked.properties().two_phase.value().interface_width / 2;
}

/// The way in which a region differs from the earlier regions, or the fill, that it covers.
enum class Change { none, state, phase };

/// What the survey has found out about one region. A depth is the distance from the region's
/// surface to its deepest fluid node, and is negative if it has no fluid node.
struct RegionTrace {
  double depth = -1;
  /// This depth remains after later regions of the other phase have been applied.
  double depth_left = -1;
  Change change = Change::none;
  /// This is true if the region has a node that lies outside all later regions.
  bool stands_out = false;
};

/// Returns what the region `near[place]` changes at a position. `near` lists the regions that may
/// reach the position.
Change change_at(const CheckedProblem& checked, const std::vector<int>& near, std::size_t place,
                 const Vector& position) {
  const Initial& initial = checked.problem().initial;
  const Region& region = initial.regions[near[place]];
  const auto from = [&](Phase phase, const Vector& velocity, std::optional<double> temperature) {
    if (phase != region.phase) return Change::phase;
    return velocity != region.velocity || temperature != region.reduced_temperature ? Change::state
                                                                                    : Change::none;
  };
  for (std::size_t i = place; i-- > 0;) {
    const Region& beneath = initial.regions[near[i]];
    if (checked.grid().distance(beneath.shape, position) > 0) continue;
    return from(beneath.phase, beneath.velocity, beneath.reduced_temperature);
  }
  return from(checked.fill_phase(), initial.velocity, initial.reduced_temperature);
}

void trace_regions(const CheckedProblem& checked, const std::vector<int>& near,
                   const Vector& position, double lasting, std::vector<RegionTrace>& traces) {
  const std::vector<Region>& regions = checked.problem().initial.regions;
  for (std::size_t place = 0; place < near.size(); ++place) {
    const int i = near[place];
    RegionTrace& trace = traces[i];
    if (trace.change != Change::none && trace.stands_out && trace.depth_left >= lasting)
      // The region is already known to appear in the initial state.
      continue;
    if (distance_within(checked.grid(), regions[i].shape, position, 0) > 0) continue;
    double depth = -checked.grid().distance(regions[i].shape, position);
    trace.depth = std::max(trace.depth, depth);
    trace.change = std::max(trace.change, change_at(checked, near, place, position));
    bool is_outside_later_ones = true;
    for (std::size_t next = place + 1; next < near.size(); ++next) {
      const int later = near[next];
      const double distance = checked.grid().distance(regions[later].shape, position);
      is_outside_later_ones = is_outside_later_ones && distance > 0;
      // A later region of the same phase joins this one, so it does not reduce the depth.
      if (regions[later].phase != regions[i].phase) depth = std::min(depth, distance);
    }
    trace.stands_out = trace.stands_out || is_outside_later_ones;
    trace.depth_left = std::max(trace.depth_left, depth);
  }
}

RegionFate fate_of(const RegionTrace& trace, double lasting) {
  if (trace.depth < 0) return RegionFate::has_no_fluid_node;
  if (trace.change == Change::none) return RegionFate::changes_nothing;
  const bool is_thin_layer =
      trace.change == Change::phase && trace.depth_left < std::min(lasting, trace.depth / 3);
  return trace.stands_out && !is_thin_layer ? RegionFate::shows : RegionFate::covered;
}

std::vector<RegionFate> fates_of(const Ranks& ranks, std::vector<RegionTrace> traces,
                                 double lasting) {
  for (const Bytes& part : ranks.gather(to_bytes(traces))) {
    const std::vector<RegionTrace> others = from_bytes<RegionTrace>(part);
    for (std::size_t i = 0; i < std::min(traces.size(), others.size()); ++i) {
      traces[i] = {std::max(traces[i].depth, others[i].depth),
                   std::max(traces[i].depth_left, others[i].depth_left),
                   std::max(traces[i].change, others[i].change),
                   traces[i].stands_out || others[i].stands_out};
    }
  }
  std::vector<RegionFate> fates(traces.size());
  std::transform(traces.begin(), traces.end(), fates.begin(),
                 [&](const RegionTrace& trace) { return fate_of(trace, lasting); });
  return fates;
}

/// Tests whether a solid node has fluid on opposite sides. This cheap test rules out nearly every
/// solid node as part of a thin wall.
bool lies_between_fluid(const Geometry& geometry, const Coordinates& node) {
  const Block& block = geometry.block();
  const Index site = block.site(node);
  for (int direction = 1; direction < direction_count(block.dimension()); ++direction) {
    const Index step = block.layout().step(block.dimension(), direction);
    if (geometry.is_fluid(site + step) && geometry.is_fluid(site - step)) return true;
  }
  return false;
}

}  // namespace

void StateRange::include(const NodeState& state) {
  lightest = std::min(lightest, state.density);
  densest = std::max(densest, state.density);
  fastest = std::max(fastest, norm(state.velocity));
  if (state.liquid_fraction >= 0) {
    least_liquid = std::min(least_liquid, state.liquid_fraction);
    most_liquid = std::max(most_liquid, state.liquid_fraction);
  }
  if (state.temperature == 0) return;
  coldest = std::min(coldest, state.temperature);
  hottest = std::max(hottest, state.temperature);
}

void StateRange::merge(const StateRange& other) {
  lightest = std::min(lightest, other.lightest);
  densest = std::max(densest, other.densest);
  fastest = std::max(fastest, other.fastest);
  coldest = std::min(coldest, other.coldest);
  hottest = std::max(hottest, other.hottest);
  least_liquid = std::min(least_liquid, other.least_liquid);
  most_liquid = std::max(most_liquid, other.most_liquid);
}

StateRange StateRange::over_all_ranks(const Ranks& ranks) const {
  StateRange all;
  for (const StateRange& part : ranks.gather_values(*this)) all.merge(part);
  return all;
}

Survey survey_of(const Ranks& ranks, const CheckedProblem& checked, const Geometry& geometry,
                 const Boundaries& boundaries, const InitialState& initial,
                 const StateRange& own_start) {
  const Problem& problem = checked.problem();
  const Block& block = geometry.block();
  std::vector<RegionTrace> traces(problem.initial.state ? 0 : problem.initial.regions.size());
  const double lasting = traces.empty() ? 0 : lasting_depth(checked);
  std::vector<double> thin_nodes(problem.solids.size());
  block.for_each_with_halo([&](const Coordinates& node) {
    if (!block.owns(node)) return;
    const Index site = block.site(node);
    if (geometry.is_fluid(site)) {
      const Vector position = position_of(node);
      trace_regions(checked, initial.regions().near(position), position, lasting, traces);
    } else if (geometry.wall_at(site).contact_angle.value_or(90) != 90 &&
               lies_between_fluid(geometry, node) && is_thin_wall(geometry, node)) {
      ++thin_nodes[geometry.solid_at(site)];
    }
  });
  thin_nodes = ranks.sums(thin_nodes);
  std::vector<double> is_cutting(problem.solids.size());
  for (const auto& link : geometry.cut_links()) ++is_cutting[link.second.solid];
  is_cutting = ranks.sums(is_cutting);
  return {checked.with_entering_phases(own_start.over_all_ranks(ranks)),
          fates_of(ranks, traces, lasting),
          {thin_nodes.begin(), thin_nodes.end()},
          {is_cutting.begin(), is_cutting.end()},
          boundaries.fluid_nodes,
          boundaries.openings,
          find_dead_ends(ranks, geometry)};
}

}  // namespace meniscus::detail
