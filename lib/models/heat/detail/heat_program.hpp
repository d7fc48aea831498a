#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/heat/heat_sweep.hpp>
#include <meniscus/parallel/detail/halo_exchange.hpp>

namespace meniscus::detail {

/// Each item sums some sites in a fixed order, so the result does not depend on the threads.
template <class State>
struct SumHeat {
  using Real = typename State::Real;
  static constexpr Index sites_in_item = 256;
  /// On a GPU, so many items take turns along their sites, and so read neighbouring memory.
  static constexpr Index interleaved = runs_on_host ? 1 : 32;

  static Index items_for(Index sites) {
    return (sites / (interleaved * sites_in_item) + 1) * interleaved;
  }

  MENISCUS_INLINE void operator()(Index item) const {
    HeatSums sum;
    Index site = item / interleaved * interleaved * sites_in_item + item % interleaved;
    for (Index n = 0; n < sites_in_item && site < state.layout.sites; ++n, site += interleaved) {
      if (!state.is_fluid_node(site)) continue;
      const Real density = density_at<OneLane<Real>>(state, site);
      const auto psi = values_around<OneLane<Real>>(state, Field::psi, site);
      const double weight = 1 / (density * density);
      const double temperature = state.neighbour_value(Field::temperature, 0, site);
      sum.add({state.node_value(Field::energy, site),
               weight * normal_pressure<Real, typename State::Lattice>(c, density, psi), weight,
               temperature, temperature,
               c.conductivity.between(psi[0], psi[0]) / heat_capacity(c, density)});
    }
    sums(item) = sum;
  }

  State state;
  HeatParameters<Real> c;
  DeviceSpan<HeatSums*> sums;
};

/// The part of an engine that only a run with heat has, apart from the fields.
template <class Sweeper, class State>
class BlockHeat {
 public:
  using Launch = typename Sweeper::Launch;
  using Real = typename State::Real;
  using Passes = BoundaryPasses<Launch, State>;

  BlockHeat(const HeatBoundaries& found, RuleSetup setup, HaloExchange<Launch, Real> exchange)
      : sweep_{HeatMode::none, {found, setup}},
        relayed_copies_(setup.upload("relayed_enthalpy", found.relayed_copies)),
        sums_(setup.zeros<HeatSums>("heat_sums", SumHeat<State>::items_for(setup.layout.sites))),
        exchange_(std::move(exchange)) {
    const DeviceRowList<HaloCopy> copies("enthalpy_copies", found.own_copies, setup);
    sweep_.copies = copies.records;
    sweep_.copy_starts = copies.starts;
  }

  void set_rules(const HeatRules& rules) {
    sweep_.walls.c = rules.parameters.converted<Real>();
    sweep_.mode = rules.is_frozen ? HeatMode::from_temperature : HeatMode::transport;
    copy_to_device(sweep_.walls.surfaces, rules.surfaces.data());
  }

  [[nodiscard]] const HeatSweep<Real>& sweep() const { return sweep_; }

  // A step calls these in this order.
  void before_sweep(const Passes& passes) const {
    if (transports()) sweep_.walls.before_sweep(passes);
  }
  void send_enthalpy(const State& state) const {
    if (transports()) exchange_.start(enthalpy_of(state));
  }
  void receive_enthalpy(const State& state) const {
    if (!transports()) return;
    exchange_.finish(enthalpy_of(state));
    copy_enthalpy<Launch>(state, relayed_copies_);
  }
  void before_rules(const Passes& passes) const {
    if (transports()) sweep_.walls.before_rules(passes);
  }
  void after_rules(const Passes& passes) const {
    if (transports()) sweep_.walls.after_rules(passes);
    finish_nodes(passes, sweep_.mode);
  }

  void finish_nodes(const Passes& passes, HeatMode mode) const {
    if (Sweeper::suits_gpus)
      sweep_.walls.finish_nodes(passes, sweep_.walls.row_nodes.records, mode);
    sweep_.walls.finish_nodes(passes, sweep_.walls.late_nodes, mode);
  }

  /// See `set_psi_of_initial_density`.
  void set_initial_psi(const State& state) const {
    const HeatParameters<Real> c = sweep_.parameters();
    Launch::for_each(
        "meniscus::engine::initial_psi", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (!state.is_fluid_node(site)) return;
          state.psi(site) = thermal_pseudopotential<OneLane<Real>>(
              c, state.population(0, site),
              std::sqrt(state.neighbour_value(Field::temperature, 0, site)));
        });
  }

  [[nodiscard]] HeatSums sums(const State& state) const {
    Launch::for_each("meniscus::engine::sum_heat", length_of(sums_),
                     SumHeat<State>{state, sweep_.parameters(), sums_}, 8);
    HeatSums total;
    for (const HeatSums& part : to_host(sums_)) total.add(part);
    return total;
  }

  [[nodiscard]] std::vector<HeatTally> tallies() const {
    std::vector<HeatTally> of_surfaces(sweep_.walls.surfaces.size());
    const std::vector<HeatSource> sources = to_host(sweep_.walls.sources);
    const std::vector<HeatTally> of_sources = to_host(sweep_.walls.tallies);
    for (std::size_t j = 0; j < sources.size(); ++j) {
      of_surfaces[sources[j].surface].last_step += of_sources[j].last_step;
      of_surfaces[sources[j].surface].total += of_sources[j].total;
    }
    return of_surfaces;
  }
  void clear_tallies() const {
    const std::vector<HeatTally> zeros(sweep_.walls.tallies.size());
    copy_to_device(sweep_.walls.tallies, zeros.data());
  }

 private:
  [[nodiscard]] bool transports() const { return sweep_.mode == HeatMode::transport; }
  static SiteValues<State> enthalpy_of(const State& state) {
    const auto& values = state.field(Field::enthalpy);
    return {DeviceSpan<Real*>(values.data(), values.extent(1)), state};
  }

  HeatSweep<Real> sweep_;
  DeviceSpan<const HaloCopy*> relayed_copies_;
  DeviceSpan<HeatSums*> sums_;
  HaloExchange<Launch, Real> exchange_;
};

}  // namespace meniscus::detail
