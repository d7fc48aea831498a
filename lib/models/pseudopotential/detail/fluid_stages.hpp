#pragma once

#include <meniscus/boundary/detail/boundary_kind.hpp>
#include <meniscus/collision/detail/collision.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>
#include <meniscus/support/detail/simd/table.hpp>

// These functions apply the physics to the nodes that start at a site (an index into the block's
// arrays). `Lanes` says how many consecutive nodes they handle at once; see simd/lanes.hpp. The
// schedules differ only in how they loop over the sites and call these functions.

// An inner loop of the fused schedule is never inlined. Its addresses then stay in registers, and a
// resumed run rounds exactly as an unbroken one does. It is static and calls nothing, so that it
// can be compiled for several `Instructions`.
#define MENISCUS_INNER_LOOP static __attribute__((noinline, flatten)) KOKKOS_FUNCTION

namespace meniscus::detail {

template <class Lanes, class State>
MENISCUS_INLINE auto populations_at(const State& state, Index site) {
  Populations<typename State::Lattice, typename Lanes::Value> f;
  MENISCUS_UNROLL
  for (int i = 0; i < State::Lattice::directions; ++i) {
    f[i] = Lanes::load(state.population(i, site));
  }
  return f;
}

template <class Lanes, class State>
MENISCUS_INLINE auto surroundings_at(const State& state, Index site) {
  using Lattice = typename State::Lattice;
  using Value = typename Lanes::Value;
  Populations<Lattice, Value> psi;
  MENISCUS_UNROLL
  for (int i = 0; i < Lattice::directions; ++i) psi[i] = Lanes::load(state.neighbour_psi(i, site));

  auto around = surroundings_of<typename State::Real, Lattice>(psi);
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    around.body_force[a] = state.parameters.constant_force[a] - Value{};  // copies it to each lane
    if (state.has_force_field()) {
      around.body_force[a] += Lanes::load(state.force_field(a, site));
    }
  }
  return around;
}

/// Collides the nodes and streams their populations. Streaming happens in place: each population is
/// stored where the opposite one was read, as LatticeState explains.
template <Form Of, class State, class Lanes>
MENISCUS_INLINE auto collide_at(const State& state, Index site, const Lanes& lanes) {
  state.prefetch(0, site);
  // In the other order, nvcc spills registers in the largest form of the collision.
  const auto around = surroundings_at<Lanes>(state, site);
  auto f = populations_at<Lanes>(state, site);
  const auto flow = flow_of(state.parameters, around, f);
  state.prefetch(1, site);
  auto change = collision_of<Of>(state.parameters, around, flow);
  if constexpr (MENISCUS_PACK_BYTES == 0 && State::Lattice::dimension == 3) {
    // A GPU reads the populations again, from its cache. Keeping them and their addresses through
    // the collision would take 76 registers.
    site = renewed_on_gpu(site, change.aabb[2]);
    f = populations_at<Lanes>(state, site);
  }
  add_moments<typename State::Real>(f, change);
  state.prefetch(2, site);
  MENISCUS_UNROLL
  for (int i = 0; i < State::Lattice::directions; ++i) {
    lanes.store(state.population(opposite(i), site), f[i]);
  }
  return CollidedFlow<typename State::Lattice, typename Lanes::Value>{flow.m.density, flow.u,
                                                                      around.stencil_sum};
}

/// Computes the pseudopotential for this density, stores it at the site, and returns it.
template <class State, class Lanes>
MENISCUS_INLINE auto set_psi_at(const State& state, Index site, const Lanes& lanes,
                                const typename Lanes::Value& density) {
  const auto squared = squared_pseudopotential(state.parameters, density);
  const auto psi = Lanes::sqrt_of_ratio(squared.numerator, squared.denominator);
  lanes.store(state.neighbour_psi(0, site), psi);
  return psi;
}

/// Works like set_psi_at for a tabulated equation of state. The table holds a cubic for
/// psi^2 / rho in each interval of density.
template <class State, class Lanes>
MENISCUS_INLINE auto look_up_psi_at(const State& state, Index site, const Lanes& lanes,
                                    const typename Lanes::Value& density) {
  using Real = typename State::Real;
  // A density outside the table gives NaN, which is reported as divergence.
  const auto squared =
      density * piecewise_cubic(state.psi_table.data(), length_of(state.psi_table) / 4,
                                density * state.parameters.intervals_per_density);
  const auto psi = Lanes::sqrt_of_ratio(squared, Real(1) - typename Lanes::Value{});
  lanes.store(state.neighbour_psi(0, site), psi);
  return psi;
}

template <class State>
MENISCUS_INLINE auto set_psi_of_node(const State& state, Index site, typename State::Real density) {
  const OneLane<typename State::Real> lane;
  return state.psi_table.size() == 0 ? set_psi_at(state, site, lane, density)
                                     : look_up_psi_at(state, site, lane, density);
}

template <class Lanes, class State>
MENISCUS_INLINE auto density_at(const State& state, Index site) {
  return density_of<typename State::Lattice>(populations_at<Lanes>(state, site));
}

template <class State>
MENISCUS_INLINE void copy_to_halo(const State& state, Field field, const HaloCopy& copy) {
  auto* const to = &state.neighbour_value(field, 0, copy.to);
  const auto* const from = &state.neighbour_value(field, 0, copy.from);
  for (Index i = 0; i < copy.count; ++i) to[i] = from[i];
}

/// Returns false for NaN and infinity. A density that is negative or too high turns psi into one of
/// these, so this test detects divergence.
template <class Real>
MENISCUS_INLINE bool is_healthy(Real psi) {
  return psi < Real(1e30);
}

/// Updates the pseudopotential of a single node, and records a failure if the node has diverged.
template <class State>
MENISCUS_INLINE void update_psi_of_node(const State& state, Index site,
                                        typename State::Real density) {
  if (!is_healthy(set_psi_of_node(state, site, density))) state.report_failure(site);
}

}  // namespace meniscus::detail
