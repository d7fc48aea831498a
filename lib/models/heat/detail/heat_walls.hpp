#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/wall_gain.hpp>
#include <meniscus/models/heat/detail/heat_boundaries.hpp>
#include <meniscus/models/heat/detail/heat_stages.hpp>

namespace meniscus::detail {

/// Applies the records of `HeatBoundaries`. See "Walls" in docs/heat-method.md.
template <class Real>
struct HeatWalls : BoundaryRule {
  struct FindInitialPsi {
    static constexpr const char* label = "meniscus::heat::initial_psi";
  };
  struct FixConduction {
    static constexpr const char* label = "meniscus::heat::fix_conduction";
  };
  struct NoteRestPopulation {
    static constexpr const char* label = "meniscus::heat::note_rest_population";
  };
  struct CarryAtCurvedWalls {
    static constexpr const char* label = "meniscus::heat::carry_at_curved_walls";
    using Tally = WallGain;
  };
  struct FinishNodes {
    static constexpr const char* label = "meniscus::heat::finish_heat_nodes";
    DeviceSpan<const HeatNode*> nodes;
  };

  HeatWalls(const HeatBoundaries& found, RuleSetup& setup)
      : late_nodes(setup.upload("late_heat_nodes", found.late_nodes)),
        row_nodes("heat_nodes", found.row_nodes, setup),
        sources(setup.upload("heat_sources", found.sources)),
        fixes(setup.upload("conduction_fixes", found.fixes)),
        surfaces(setup.zeros<SurfaceRule>("surface_rules", found.surface_count)),
        tallies(setup.zeros<HeatTally>("heat_tallies", found.sources.size())),
        share(setup.zeros<double>("share_of_energy_gain", found.curved_nodes)),
        gain(setup.zeros<WallGain>("energy_gain", 1)),
        is_curved_on_any_rank(found.is_curved_on_any_rank) {}

  template <class State>
  [[nodiscard]] MENISCUS_INLINE HeatMode mode_in(const State& state) const {
    return state.has_stepped() ? mode : without_transport(mode);
  }

  /// The rules of the fluid come first at each moment.
  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    if (moment == Moment::start_values)
      passes.run(FindInitialPsi{}, passes.state.layout.sites, *this);
    if (mode == HeatMode::transport) transport(moment, passes);
    if (moment == Moment::correct || moment == Moment::after_load)
      passes.run(FinishNodes{late_nodes}, length_of(late_nodes), *this, 4);
  }
  template <class Passes>
  void transport(Moment moment, const Passes& passes) const {
    if (moment == Moment::before_sweep) passes.run(FixConduction{}, length_of(fixes), *this);
    if (moment == Moment::after_sweep) passes.run(NoteRestPopulation{}, length_of(share), *this);
    if (moment != Moment::correct) return;
    passes.run(CarryAtCurvedWalls{}, length_of(share), *this);
    if (passes.network != nullptr && is_curved_on_any_rank)
      sum_over_ranks(gain, share.size() != 0, *passes.network);
  }

  /// The density lies in the first population; see `FluidStart`.
  template <class State>
  MENISCUS_INLINE void apply(FindInitialPsi /*pass*/, Index site, const State& state) const {
    if (!state.is_fluid_node(site)) return;
    state.neighbour(field::psi, 0, site) = thermal_pseudopotential<OneLane<Real>>(
        c, state.population(0, site), std::sqrt(state.neighbour(field::temperature, 0, site)));
  }

  /// The sum counts in the weight of a diagonal, which a reflected link has.
  template <class State>
  MENISCUS_INLINE void apply(FixConduction /*pass*/, Index k, const State& state) const {
    const ConductionFix& fix = fixes(k);
    const auto flux_along = [&](int i) {
      return c.conductivity.between(state.neighbour(field::psi, 0, fix.site),
                                    state.neighbour(field::psi, i, fix.site)) *
             rise_to(state.neighbour(field::temperature, i, fix.site),
                     state.neighbour(field::temperature, 0, fix.site));
    };
    Real sum = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < State::Lattice::directions; ++i) {
      if (contains(fix.gaps, opposite(i))) {
        sum -= static_cast<Real>(36 * lattice_weight(State::Lattice::dimension, i)) * flux_along(i);
      } else if (i <= 2 * State::Lattice::dimension && fix.reflected[i - 1] != 0) {
        sum += static_cast<Real>(fix.reflected[i - 1]) * flux_along(i);
      }
    }
    state.value(field::energy, fix.site) += sum / 6;
  }

  template <class State>
  MENISCUS_INLINE void apply(NoteRestPopulation /*pass*/, Index k, const State& state) const {
    if (k == 0) gain(0) = WallGain{};
    share(k) = state.population(0, late_nodes(k).site);
  }

  /// The mass that a curved wall gives a node, and the mass that `InterpolatedWall` takes back,
  /// both carry the node's own enthalpy. The sweep has counted half of the first, since the wall's
  /// site holds no enthalpy. The net gain of all nodes is then removed as that of mass is.
  template <class State>
  MENISCUS_INLINE void apply(CarryAtCurvedWalls /*pass*/, Index k, const State& state,
                             WallGain& sum) const {
    const Index site = late_nodes(k).site;
    const double enthalpy = state.neighbour(field::enthalpy, 0, site);
    const double given = mass_along(late_nodes(k).curved, site, state);
    const double restored = state.population(0, site) - share(k);
    state.value(field::energy, site) += static_cast<Real>(enthalpy * (given / 2 + restored));
    share(k) = sum.add(enthalpy * (given + restored), given);
  }
  MENISCUS_INLINE void add_tally(const WallGain& sum) const { sum.add_to(gain(0)); }

  template <class State>
  MENISCUS_INLINE void apply(const FinishNodes& pass, Index k, const State& state) const {
    const HeatNode node = pass.nodes(k);
    prefetch_after(&pass.nodes(k), 256);
    prefetch_after(sources.data() + node.first_source, 256);
    prefetch_after(tallies.data() + node.first_source, 128);
    if (mode_in(state) == HeatMode::transport) {
      Real& stored = state.value(field::energy, node.site);
      double energy = stored;
      if (node.curved != 0) energy -= gain(0).net_per_share() * share(k);
      // A closed gap has sent back the mass whose enthalpy the sweep moved across it.
      const double enthalpy = state.neighbour(field::enthalpy, 0, node.site);
      for (int i = 1; node.gaps >> i != 0; ++i) {
        if (!contains(node.gaps, i)) continue;
        energy += mass_along(1U << i, node.site, state) *
                  (enthalpy + state.neighbour(field::enthalpy, opposite(i), node.site)) / 2;
      }
      if (node.end_source > node.first_source) energy = with_sources(node, energy, enthalpy, state);
      stored = static_cast<Real>(energy);
    }
    const OneLane<Real> lane;
    const HeatMode rest = without_transport(mode);
    const Real density = move_energy_at(state, rest, node.site, lane);
    report_if_diverged(state, node.site,
                       set_thermal_state_at(state, c, rest, node.site, lane, density));
  }

  /// Returns the mass that a node has gained in the last step along some of its links.
  template <class State>
  MENISCUS_INLINE static double mass_along(Directions links, Index site, const State& state) {
    double mass = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < State::Lattice::directions; ++i) {
      if (contains(links, i)) mass += state.population(i, site) - state.departed_against(i, site);
    }
    return mass;
  }

  [[nodiscard]] MENISCUS_INLINE double entering_enthalpy(const SurfaceRule& rule,
                                                         double density) const {
    const auto rho =
        static_cast<Real>(lesser(greater(density, rule.least_density), rule.most_density));
    const auto root = static_cast<Real>(std::sqrt(rule.entering_temperature));
    return specific_energy(c, rho, root) + c.vapour_pressure / rho;
  }

  /// Conduction to a surface uses the node's temperature at the end of the step. It is then stable
  /// however near the surface is.
  template <class State>
  MENISCUS_INLINE double with_sources(const HeatNode& node, double energy, double enthalpy,
                                      const State& state) const {
    using Lanes = OneLane<Real>;
    const Real density = density_at<Lanes>(state, node.site);
    double conductance = 0;
    double weighted_temperature = 0;
    for (Index j = node.first_source; j < node.end_source; ++j) {
      const HeatSource& source = sources(j);
      const SurfaceRule& rule = surfaces(source.surface);
      const double mass = source.open != 0 ? mass_along(source.open, node.site, state) : 0;
      const double flow = source.area * rule.heat_flux +
                          mass * (mass > 0 ? entering_enthalpy(rule, density) : enthalpy);
      energy += flow - mass * enthalpy / 2;  // the sweep has counted the second term
      tallies(j).last_step = flow;
      conductance += rule.temperature > 0 ? source.conductance : 0;
      weighted_temperature += source.conductance * rule.temperature;
    }
    double conductivity = 0;
    double temperature = 0;
    if (conductance > 0) {
      Real own = state.neighbour(field::temperature, 0, node.site);
      Real psi = state.neighbour(field::psi, 0, node.site);
      if (node.curved != 0 || energy != state.value(field::energy, node.site)) {
        const Real root = root_of_temperature<Lanes>(c, density, static_cast<Real>(energy));
        own = root * root;
        psi = thermal_pseudopotential<Lanes>(c, density, root);
      }
      const double capacity = heat_capacity(c, density);
      conductivity = c.conductivity.between(psi, psi);
      temperature = (capacity * own + conductivity * weighted_temperature) /
                    (capacity + conductivity * conductance);
    }
    for (Index j = node.first_source; j < node.end_source; ++j) {
      const double held = surfaces(sources(j).surface).temperature;
      const double flow =
          held > 0 ? conductivity * sources(j).conductance * (held - temperature) : 0;
      energy += flow;
      tallies(j).last_step += flow;
      tallies(j).total += tallies(j).last_step;
    }
    return energy;
  }

  HeatParameters<Real> c{};
  HeatMode mode = HeatMode::transport;
  DeviceSpan<const HeatNode*> late_nodes;
  DeviceRowList<HeatNode> row_nodes;
  DeviceSpan<const HeatSource*> sources;
  DeviceSpan<const ConductionFix*> fixes;
  DeviceSpan<SurfaceRule*> surfaces;
  DeviceSpan<HeatTally*> tallies;  // one for each source
  /// For each node at a curved wall, its rest population and later its share of the gain.
  DeviceSpan<double*> share;
  DeviceSpan<WallGain*> gain;
  bool is_curved_on_any_rank = false;
};

}  // namespace meniscus::detail
