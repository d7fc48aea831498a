#include <algorithm>
#include <meniscus/analysis/detail/measurement.hpp>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/models/immiscible/detail/immiscible_control.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <tuple>

namespace meniscus::detail {
namespace {

FlowSource source_of(const Solver& solver) {
  solver.require_healthy();
  const CheckedProblem& checked = solver.checked();
  const auto& two_phase = checked.properties().two_phase;
  const double surface = two_phase ? surface_density(two_phase->lattice) : HUGE_VAL;
  const auto limit = [&](Phase phase) {
    return std::pow(safe_speed(sound_speed(checked, phase)), 2);
  };
  const double densest_gas = densest_phase(checked) == Phase::gas
                                 ? surface
                                 : std::min(surface, 2 * two_phase.value().lattice.gas_density);
  LiquidMeasure liquid{checked.mixture().has_value()};
  if (two_phase) {
    liquid.gas_density = two_phase->lattice.gas_density;
    liquid.liquid_density = two_phase->lattice.liquid_density;
    if (!liquid.is_given) liquid.per_density_gap = 1 / (liquid.liquid_density - liquid.gas_density);
  }
  return {solver.engine(),
          checked.grid(),
          solver.block(),
          liquid,
          solver.execution().schedule,
          {limit(Phase::gas), limit(Phase::liquid), densest_gas}};
}

template <class Sums>
Sums over_all_ranks(const Ranks& ranks, const Sums& own) {
  Sums total;
  for (const Sums& part : ranks.gather_values(own)) total.add(part);
  return total;
}

Vector vector_of(const Array<double, 3>& values) { return {values[0], values[1], values[2]}; }

/// Returns a coordinate near the liquid, given a flag for each layer across an axis. On a periodic
/// axis it lies opposite the widest gap, and is NaN if there is no gap.
double origin_along(const double* has_liquid, Index size, bool is_periodic) {
  if (!is_periodic || size == 1) {
    return static_cast<double>(
        std::find_if(has_liquid, has_liquid + size - 1, [](double flag) { return flag != 0; }) -
        has_liquid);
  }
  Index widest = 0, end_of_widest = 0;
  for (Index x = 0, gap = 0; x < 2 * size; ++x) {
    gap = has_liquid[x % size] != 0 ? 0 : gap + 1;
    if (gap > widest) std::tie(widest, end_of_widest) = std::pair(gap, x + 1);
  }
  if (widest == 0) return NAN;
  return std::fmod(static_cast<double>(2 * end_of_widest + size - widest - 1) / 2,
                   static_cast<double>(size));
}

Vector origin_of_liquid(const Ranks& ranks, const FlowSurvey& of_block, const Grid& grid) {
  const std::vector<double> has_liquid = ranks.sums(of_block.has_liquid);
  const double* flags = has_liquid.data();
  Vector origin{};
  for (int a = 0; a < 3; flags += grid.size()[a++])
    origin[a] = origin_along(flags, grid.size()[a], grid.periodic()[a]);
  return origin;
}

Vector with_zero_for_nan(Vector vector) {
  for (double& component : vector) component = std::isnan(component) ? 0 : component;
  return vector;
}

}  // namespace

Measurement::Measurement(const Solver& solver)
    : solver_(solver), source_(source_of(solver)), of_block_(sum_flow(source_)) {
  if (!(of_block_.sums.squared_speed < 1) || !std::isfinite(of_block_.sums.twice_energy)) {
    // Reading the nodes on the host throws the error that names the node.
    for_each_slab(solver.block(),
                  [&](NodeRange nodes) { static_cast<void>(states_of(solver, nodes)); });
  }
  sums_ = over_all_ranks(solver.ranks(), of_block_.sums);
}

Statistics Measurement::statistics() const {
  Statistics found{sums_.mass.value(),     sums_.lightest,
                   sums_.densest,          std::sqrt(sums_.squared_speed),
                   sums_.twice_energy / 2, vector_of(sums_.momentum),
                   sums_.liquid_nodes};
  const auto nodes = static_cast<double>(solver_.fluid_nodes());
  const std::optional<Mixture>& mixture = solver_.checked().mixture();
  found.liquid_volume =
      mixture ? solver_.control<ImmiscibleControl>().liquid_volume() : sums_.liquid_volume;
  found.gas_volume = nodes - found.liquid_volume;
  if (mixture) found.mass = nodes * mixture->density_at(found.liquid_volume / nodes);
  if (!solver_.checked().thermal()) return found;
  const HeatSums heat = solver_.control<HeatControl>().sums();
  found.energy = heat.energy;
  found.temperature_min = heat.coldest;
  found.temperature_max = heat.hottest;
  return found;
}

/// See "Drop diagnostics" in docs/method.md.
Drop Measurement::drop() const {
  const Grid& grid = source_.grid;
  const Ranks& ranks = solver_.ranks();
  Vector middle = origin_of_liquid(ranks, of_block_, grid);
  // A shift makes x depend on the side of a periodic boundary from which a node is seen.
  if (grid.shift() != Coordinates{})
    middle[0] = origin_of_liquid(ranks, sum_flow(source_, with_zero_for_nan(middle)), grid)[0];
  for (const int a : {1, 2}) {
    if (grid.shift()[a] != 0 && std::isnan(middle[a])) middle[0] = NAN;
  }
  const Vector origin = with_zero_for_nan(middle);
  const LiquidSums liquid = over_all_ranks(ranks, sum_liquid(source_, of_block_.sums, origin));
  const Vector offset = scaled(vector_of(liquid.first), 1 / liquid.mass);
  const double volume =
      source_.liquid.is_given ? sums_.liquid_volume : static_cast<double>(sums_.liquid_nodes);
  Drop drop{liquid.mass, liquid.mass / volume, grid.wrap_point(moved(origin, offset, 1)),
            scaled(vector_of(liquid.momentum), 1 / liquid.mass)};
  for (int a = 0; a < 3; ++a)
    drop.spread[a] = liquid.second[a] / liquid.mass - offset[a] * offset[a];
  drop.angular_velocity = (liquid.angular_momentum / liquid.mass - offset[0] * drop.velocity[1] +
                           offset[1] * drop.velocity[0]) /
                          std::fmax(drop.spread[0] + drop.spread[1], 1e-30);
  for (int a = 0; a < 3; ++a) {
    if (!std::isnan(middle[a])) continue;
    drop.center[a] = drop.spread[a] = NAN;
    if (a < 2) drop.angular_velocity = NAN;
  }
  return drop;
}

}  // namespace meniscus::detail
