#pragma once

#include <meniscus/models/heat/detail/heat_boundaries.hpp>
#include <meniscus/models/heat/detail/heat_transport.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>

// The two stages that heat adds to a step, for the nodes that start at a site; see node_update.hpp.

namespace meniscus::detail {

/// How the energy, the temperature and the pseudopotential follow from new populations.
enum class HeatMode {
  none,              ///< the run has no heat
  transport,         ///< the energy moves with the mass that has just streamed
  from_energy,       ///< the energy stays
  from_temperature,  ///< the temperature stays
};

/// Returns the mode that gives the same bits again, once the energy has moved.
MENISCUS_INLINE HeatMode without_transport(HeatMode mode) {
  return mode == HeatMode::transport ? HeatMode::from_energy : mode;
}

template <class Lanes, class State>
MENISCUS_INLINE auto values_around(const State& state, Field field, Index site) {
  Populations<typename State::Lattice, typename Lanes::Value> values;
  MENISCUS_UNROLL
  for (int i = 0; i < State::Lattice::directions; ++i)
    values[i] = Lanes::load(state.neighbour_value(field, i, site));
  return values;
}

/// Finds the flow of nodes that have already collided, from their populations.
struct FlowAfterCollision {
  template <class State, class Lanes>
  MENISCUS_INLINE auto operator()(const State& state, Index site, const Lanes& /*lanes*/) const {
    using Lattice = typename State::Lattice;
    using Real = typename State::Real;
    const auto around = surroundings_at<Lanes>(state, site);
    const auto m = moments_of<Lattice>(populations_at<Lanes>(state, site));
    const auto force = total_force(state.parameters, around, m.density);
    CollidedFlow<Lattice, typename Lanes::Value> flow{m.density, {}, around.stencil_sum};
    // Each population now lies in the place of its opposite, and has gained the whole force.
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a)
      flow.u[a] = (Real(-0.5) * force[a] - m.a[a]) * (Real(1) / m.density);
    return flow;
  }
};

/// Finds it by colliding them.
template <Form Of>
struct FlowOfCollision {
  template <class State, class Lanes>
  MENISCUS_INLINE auto operator()(const State& state, Index site, const Lanes& lanes) const {
    return collide_at<Of>(state, site, lanes);
  }
};

/// Conducts, and stores the enthalpy that the nodes' mass fluxes carry. The flow is
/// found between the two, so that few values need stay in registers during a collision.
template <class State, class Real, class Lanes, class FindFlow = FlowAfterCollision>
MENISCUS_INLINE void conduct_at(const State& state, const HeatParameters<Real>& c, Index site,
                                const Lanes& lanes, const FindFlow& find_flow = {}) {
  using Lattice = typename State::Lattice;
  using Value = typename Lanes::Value;
  const auto psi = values_around<Lanes>(state, Field::psi, site);
  const auto temperature = values_around<Lanes>(state, Field::temperature, site);
  Populations<Lattice, Value> rise, flux;
  MENISCUS_UNROLL
  for (int i = 0; i < Lattice::directions; ++i) {
    rise[i] = rise_to(temperature[i], temperature[0]);
    flux[i] = c.conductivity.between(psi[0], psi[i]) * rise[i];
  }
  // GCC keeps it in registers only if it is not constant.
  ThermalNode<Lattice, Value> node{Lanes::load(state.node_value(Field::energy, site)),
                                   temperature[0], psi[0], laplacian_of<Real, Lattice>(psi),
                                   stencil_sum<Real, Lattice>(rise)};
  lanes.store(state.node_value(Field::energy, site),
              node.energy + sum_over_links<Real, Lattice>(flux));
  lanes.store(state.neighbour_value(Field::enthalpy, 0, site),
              carried_enthalpy(c, node, find_flow(state, site, lanes)));
}

/// Moves the energy with the mass that has streamed, if the mode says so. Returns the new density.
template <class State, class Lanes>
MENISCUS_INLINE auto move_energy_at(const State& state, HeatMode mode, Index site,
                                    const Lanes& lanes) {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;
  using Value = typename Lanes::Value;
  // Each sum has two halves, so that an addition need not wait for the last one.
  Array<Value, 2> mass{{Lanes::load(state.population(0, site)), -Value{}}};
  if (mode == HeatMode::transport) {
    const Value enthalpy = Lanes::load(state.neighbour_value(Field::enthalpy, 0, site));
    Array<Value, 2> twice_carried{};
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i) {
      const Value arrived = Lanes::load(state.population(i, site));
      mass[i % 2] += arrived;
      twice_carried[i % 2] +=
          (arrived - Lanes::load(state.departed_against(i, site))) *
          (enthalpy + Lanes::load(state.neighbour_value(Field::enthalpy, opposite(i), site)));
    }
    Real& energy = state.node_value(Field::energy, site);
    lanes.store(energy, Lanes::load(energy) + Real(0.5) * sum_of(twice_carried));
  } else {
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i)
      mass[i % 2] += Lanes::load(state.population(i, site));
  }
  return sum_of(mass);
}

/// Takes the place of `set_psi_at`, and returns the pseudopotential as that does.
template <class State, class Real, class Lanes>
MENISCUS_INLINE auto set_thermal_state_at(const State& state, const HeatParameters<Real>& c,
                                          HeatMode mode, Index site, const Lanes& lanes,
                                          const typename Lanes::Value& density) {
  using Value = typename Lanes::Value;
  Real& energy = state.node_value(Field::energy, site);
  Real& temperature = state.neighbour_value(Field::temperature, 0, site);
  Value root;
  if (mode == HeatMode::from_temperature) {
    root = Lanes::sqrt_of_ratio(Lanes::load(temperature), Real(1) - Value{});
    lanes.store(energy, density * specific_energy(c, density, root));
  } else {
    root = root_of_temperature<Lanes>(c, density, Lanes::load(energy));
    lanes.store(temperature, root * root);
  }
  const Value psi = thermal_pseudopotential<Lanes>(c, density, root);
  lanes.store(state.neighbour_psi(0, site), psi);
  return psi;
}

/// Does both for one node, and records a failure if the node has diverged.
template <class State, class Real>
MENISCUS_INLINE void update_thermal_state_of_node(const State& state, const HeatParameters<Real>& c,
                                                  HeatMode mode, Index site) {
  const Real density = move_energy_at(state, mode, site, OneLane<Real>{});
  if (!is_healthy(set_thermal_state_at(state, c, mode, site, OneLane<Real>{}, density)))
    state.report_failure(site);
}

template <class State>
struct CopyEnthalpy {
  MENISCUS_INLINE void operator()(Index k) const {
    copy_to_halo(state, Field::enthalpy, copies(k));
  }

  State state;
  DeviceSpan<const HaloCopy*> copies;
};

template <class Launch, class State>
void copy_enthalpy(const State& state, const DeviceSpan<const HaloCopy*>& copies) {
  Launch::for_each("meniscus::engine::copy_enthalpy", length_of(copies),
                   CopyEnthalpy<State>{state, copies});
}

}  // namespace meniscus::detail
