#pragma once

#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/models/heat/detail/heat_transport.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>

// The kernels that heat adds to the two stages of a step; see `NodeKernel`.

namespace meniscus::detail {

/// How the energy, the temperature and the pseudopotential follow from new populations.
enum class HeatMode {
  transport,         ///< the energy moves with the mass that has just streamed
  from_energy,       ///< the energy stays
  from_temperature,  ///< the temperature stays
};

/// Returns the mode that gives the same bits again, once the energy has moved.
MENISCUS_INLINE HeatMode without_transport(HeatMode mode) {
  return mode == HeatMode::transport ? HeatMode::from_energy : mode;
}

/// Conducts, and stores the enthalpy that the nodes' mass fluxes carry. The flow is
/// found between the two, so that few values need stay in registers during a collision.
template <class Nodes, class Real, class Lanes, class FindFlow>
MENISCUS_INLINE void conduct_at(const Nodes& nodes, const HeatParameters<Real>& c, Index x,
                                const Lanes& lanes, const FindFlow& find_flow) {
  using Lattice = typename Nodes::Lattice;
  using Value = typename Lanes::Value;
  const auto psi = values_around<Lanes>(nodes, field::psi, x);
  const auto temperature = values_around<Lanes>(nodes, field::temperature, x);
  Populations<Lattice, Value> rise, flux;
  MENISCUS_UNROLL
  for (int i = 0; i < Lattice::directions; ++i) {
    rise[i] = rise_to(temperature[i], temperature[0]);
    flux[i] = c.conductivity.between(psi[0], psi[i]) * rise[i];
  }
  // GCC keeps it in registers only if it is not constant.
  ThermalNode<Lattice, Value> node{Lanes::load(nodes.value(field::energy, x)), temperature[0],
                                   psi[0], laplacian_of<Real, Lattice>(psi),
                                   stencil_sum<Real, Lattice>(rise)};
  lanes.store(nodes.value(field::energy, x), node.energy + sum_over_links<Real, Lattice>(flux));
  lanes.store(nodes.neighbour(field::enthalpy, 0, x), carried_enthalpy(c, node, find_flow()));
}

/// Moves the energy with the mass that has streamed, if the mode says so. Returns the new density.
template <class Nodes, class Lanes>
MENISCUS_INLINE auto move_energy_at(const Nodes& nodes, HeatMode mode, Index x,
                                    const Lanes& lanes) {
  using Lattice = typename Nodes::Lattice;
  using Real = typename Nodes::Real;
  using Value = typename Lanes::Value;
  // Each sum has two halves, so that an addition need not wait for the last one.
  Array<Value, 2> mass{{Lanes::load(nodes.population(0, x)), -Value{}}};
  if (mode == HeatMode::transport) {
    const Value enthalpy = Lanes::load(nodes.neighbour(field::enthalpy, 0, x));
    Array<Value, 2> twice_carried{};
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i) {
      const Value arrived = Lanes::load(nodes.population(i, x));
      mass[i % 2] += arrived;
      twice_carried[i % 2] +=
          (arrived - Lanes::load(nodes.departed_against(i, x))) *
          (enthalpy + Lanes::load(nodes.neighbour(field::enthalpy, opposite(i), x)));
    }
    Real& energy = nodes.value(field::energy, x);
    lanes.store(energy, Lanes::load(energy) + Real(0.5) * sum_of(twice_carried));
  } else {
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i)
      mass[i % 2] += Lanes::load(nodes.population(i, x));
  }
  return sum_of(mass);
}

/// Finds the temperature or the energy, and then stores and returns the pseudopotential.
template <class Nodes, class Real, class Lanes>
MENISCUS_INLINE auto set_thermal_state_at(const Nodes& nodes, const HeatParameters<Real>& c,
                                          HeatMode mode, Index x, const Lanes& lanes,
                                          const typename Lanes::Value& density) {
  using Value = typename Lanes::Value;
  Real& energy = nodes.value(field::energy, x);
  Real& temperature = nodes.neighbour(field::temperature, 0, x);
  Value root;
  if (mode == HeatMode::from_temperature) {
    root = Lanes::sqrt_of_ratio(Lanes::load(temperature), Real(1) - Value{});
    lanes.store(energy, density * specific_energy(c, density, root));
  } else {
    root = root_of_temperature<Lanes>(c, density, Lanes::load(energy));
    lanes.store(temperature, root * root);
  }
  const Value psi = thermal_pseudopotential<Lanes>(c, density, root);
  lanes.store(nodes.neighbour(field::psi, 0, x), psi);
  return psi;
}

/// Conducts at nodes that have already collided, and so finds their flow from their populations.
template <class Real>
struct Conduct : NodeKernel {
  static constexpr const char* label = "meniscus::heat::conduct";

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    using Lattice = typename Nodes::Lattice;
    if constexpr (Lanes::width > 1) {  // the collision has fetched all but the fields of heat
      prefetch_after(&nodes.value(field::energy, x));
      prefetch_after(&nodes.neighbour(field::enthalpy, 0, x));
      prefetch_after(
          &nodes.neighbour(field::temperature, axis_direction(Lattice::dimension - 1), x));
    }
    conduct_at(
        nodes, heat, x, lanes, [&]() __attribute__((always_inline)) {
          const auto around = surroundings_at<Lanes>(c, nodes, x);
          const auto m = moments_of<Lattice>(populations_at<Lanes>(nodes, x));
          const auto force = total_force(c, around, m.density);
          CollidedFlow<Lattice, typename Lanes::Value> flow{m.density, {}, around.stencil_sum};
          // Each population now lies in the place of its opposite, and has gained the whole force.
          MENISCUS_UNROLL
          for (int a = 0; a < Lattice::dimension; ++a)
            flow.u[a] = (Real(-0.5) * force[a] - m.a[a]) * (Real(1) / m.density);
          return flow;
        });
  }

  NodeParameters<Real> c;
  HeatParameters<Real> heat;
};

/// In one loop, a CPU has work to do while it waits for the memory.
template <class Real, Form Of>
struct CollideAndConduct : NodeKernel {
  using Fluid = Collide<Real, Of, ForceField::never>;
  static constexpr bool prefetches = true;

  static bool serves(const NodeParameters<Real>& c, bool has_field) {
    return Fluid::serves(c, has_field);
  }

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    conduct_at(
        nodes, heat, x, lanes, [&]() __attribute__((always_inline)) {
          return Fluid::template collide<CollideAndConduct>(c, nodes, x, lanes);
        });
  }

  template <class Nodes>
  MENISCUS_INLINE static void prefetch(const Nodes& nodes, int third, Index x) {
    Fluid::prefetch(nodes, third, x);
    const Index ahead = nodes.ahead_of(x);
    if (third == 1) prefetch_on_host(&nodes.value(field::energy, ahead));
    if (third == 1) prefetch_on_host(&nodes.neighbour(field::enthalpy, 0, ahead));
    // Earlier nodes have read the temperature's other rows.
    constexpr int last_axis = axis_direction(Nodes::Lattice::dimension - 1);
    if (third == 2) prefetch_on_host(&nodes.neighbour(field::temperature, last_axis, ahead));
  }

  NodeParameters<Real> c;
  HeatParameters<Real> heat;
};

/// The new density then waits in the place of psi.
struct MoveEnergy : NodeKernel {
  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    lanes.store(nodes.neighbour(field::psi, 0, x), move_energy_at(nodes, mode, x, lanes));
  }

  HeatMode mode;
};

/// This is a long chain of operations. In a loop of its own, after `MoveEnergy`, a CPU has the
/// registers for several such chains at once. A GPU moves the energy here too.
template <class Real, bool MovesEnergy>
struct FindThermalState : NodeKernel {
  static constexpr const char* label = "meniscus::heat::thermal_state";
  static constexpr Field checked = field::psi;
  template <class>
  using Lanes = ChainLanes<Real>;

  template <class Nodes, class AnyLanes>
  MENISCUS_INLINE auto operator()(const Nodes& nodes, Index x, const AnyLanes& lanes) const {
    if constexpr (MovesEnergy) {
      return set_thermal_state_at(nodes, heat, mode, x, lanes,
                                  move_energy_at(nodes, mode, x, lanes));
    } else {
      return set_thermal_state_at(nodes, heat, mode, x, lanes,
                                  lanes.load(nodes.neighbour(field::psi, 0, x)));
    }
  }

  HeatParameters<Real> heat;
  HeatMode mode;
};

}  // namespace meniscus::detail
