#pragma once

#include <meniscus/collision/detail/collision.hpp>
#include <meniscus/engine/detail/kernel.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>
#include <meniscus/models/pseudopotential/detail/psi_law.hpp>

// The stages of the pseudopotential fluid, and their kernels; see `NodeKernel`.

namespace meniscus::detail {

/// Whether a kernel reads a force field. With `if_any`, a branch in the loop decides.
enum class ForceField { never, always, if_any };

template <ForceField Reads, class Nodes>
MENISCUS_INLINE bool reads_force(const Nodes& nodes) {
  return Reads == ForceField::if_any ? nodes.has(field::force) : Reads == ForceField::always;
}

template <class Lanes, ForceField Reads = ForceField::if_any, class Real, class Nodes>
MENISCUS_INLINE auto surroundings_at(const NodeParameters<Real>& c, const Nodes& nodes, Index x) {
  using Lattice = typename Nodes::Lattice;
  auto around = surroundings_of<Real, Lattice>(values_around<Lanes>(nodes, field::psi, x));
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    around.body_force[a] = c.constant_force[a] - typename Lanes::Value{};  // copies it to each lane
    if (reads_force<Reads>(nodes))
      around.body_force[a] += Lanes::load(nodes.value(field::force, x, a));
  }
  return around;
}

template <class Lanes, class Nodes>
MENISCUS_INLINE auto density_at(const Nodes& nodes, Index x) {
  return density_of<typename Nodes::Lattice>(populations_at<Lanes>(nodes, x));
}

/// Collides the nodes and streams their populations. Streaming happens in place: each population is
/// stored where the opposite one was read, as `LatticeState` explains.
template <class Real, Form Of, ForceField Reads = ForceField::if_any>
struct Collide : NodeKernel {
  static constexpr const char* label = "meniscus::pseudopotential::collide";
  static constexpr int resident_blocks = 2;
  static constexpr bool prefetches = true;

  static bool serves(const NodeParameters<Real>& c, bool has_field) {
    return detail::serves(Of, c) &&
           (Reads == ForceField::if_any || has_field == (Reads == ForceField::always));
  }

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    collide<Collide>(c, nodes, x, lanes);
  }

  /// A kernel that builds on this one names itself as `Outer`, for its own `prefetch`.
  template <class Outer, class Nodes, class Lanes>
  MENISCUS_INLINE static auto collide(const NodeParameters<Real>& c, const Nodes& nodes, Index x,
                                      const Lanes& lanes) {
    using Lattice = typename Nodes::Lattice;
    constexpr bool is_pack = Lanes::width > 1;
    if constexpr (is_pack) Outer::prefetch(nodes, 0, x);
    // In the other order, nvcc spills registers in the largest form of the collision.
    const auto around = surroundings_at<Lanes, Reads>(c, nodes, x);
    auto f = populations_at<Lanes>(nodes, x);
    const auto flow = flow_of(c, around, f);
    if constexpr (is_pack) Outer::prefetch(nodes, 1, x);
    auto change = collision_of<Of>(c, around, flow);
    if constexpr (MENISCUS_PACK_BYTES == 0 && Lattice::dimension == 3) {
      // A GPU reads the populations again, from its cache. Keeping them and their addresses through
      // the collision would take 76 registers.
      x = renewed_on_gpu(x, change.aabb[2]);
      f = populations_at<Lanes>(nodes, x);
    }
    add_moments<Real>(f, change);
    if constexpr (is_pack) Outer::prefetch(nodes, 2, x);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i)
      lanes.store(nodes.population(opposite(i), x), f[i]);
    return CollidedFlow<Lattice, typename Lanes::Value>{flow.m.density, flow.u, around.stencil_sum};
  }

  template <class Nodes>
  MENISCUS_INLINE static void prefetch(const Nodes& nodes, int third, Index x) {
    nodes.prefetch(third, x, field::psi);
    if (third != 0 || !reads_force<Reads>(nodes)) return;
    MENISCUS_UNROLL
    for (int a = 0; a < Nodes::Lattice::dimension; ++a)
      prefetch_on_host(&nodes.value(field::force, x, a) + (nodes.ahead_of(x) - x));
  }

  NodeParameters<Real> c;
};

/// Applies the first of some collisions that serves a problem. Returns false if none does.
template <class... Kernels, class Nodes, class Real, class... More>
bool collide_by_first_of(const Nodes& nodes, const NodeParameters<Real>& c, const More&... more) {
  const bool has_field = nodes.state.has(field::force);
  return ((Kernels::serves(c, has_field) && (nodes.template for_each<Kernels>(c, more...), true)) ||
          ...);
}

/// The first stage. Every form takes time to compile, so each kind of loop has those that pay
/// there.
template <class Real>
struct Collision {
  template <Form Of, ForceField Reads = ForceField::if_any>
  using In = Collide<Real, Of, Reads>;

  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    if constexpr (!Nodes::are_rows) {
      // The forms that need more registers have kernels of their own, and slow no other.
      collide_by_first_of<In<Form::paper_any_rates>, In<Form::invariant_any_rates>,
                          In<Form::paper_gas_viscosity>, In<Form::invariant_gas_viscosity>>(nodes,
                                                                                            c);
    } else if constexpr (Nodes::State::Sites::is_sparse) {
      collide_by_first_of<In<Form::paper>, In<Form::paper_any_rates>, In<Form::invariant_any_rates>,
                          In<Form::gas_viscosity>>(nodes, c);
    } else {
      // The common problems each have a loop without branches.
      collide_by_first_of<In<Form::paper, ForceField::never>, In<Form::paper, ForceField::always>,
                          In<Form::invariant, ForceField::never>, In<Form::paper_any_rates>,
                          In<Form::invariant_any_rates>, In<Form::gas_viscosity>>(nodes, c);
    }
  }

  NodeParameters<Real> c;
};

template <class Real, bool FromTable>
struct FindPsi : NodeKernel {
  static constexpr const char* label = "meniscus::pseudopotential::find_psi";
  static constexpr Field checked = field::psi;
  template <class>
  using Lanes = PsiLanes<Real>;

  template <class Nodes, class AnyLanes>
  MENISCUS_INLINE auto operator()(const Nodes& nodes, Index x, const AnyLanes& lanes) const {
    const auto psi = law.template at<AnyLanes>(density_at<AnyLanes>(nodes, x), FromTable);
    lanes.store(nodes.neighbour(field::psi, 0, x), psi);
    return psi;
  }

  PsiLaw<Real> law;
};

/// The second stage.
template <class Real>
struct PsiUpdate {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    if (law.has_table()) return nodes.template for_each<FindPsi<Real, true>>(law);
    nodes.template for_each<FindPsi<Real, false>>(law);
  }

  PsiLaw<Real> law;
};

/// Returns the nodes' flow; see flow_transfer.hpp.
template <class Real>
struct FlowOfFluid {
  static constexpr int extras = 0;

  template <class Nodes, class Lanes>
  MENISCUS_INLINE auto operator()(const Nodes& nodes, Index x, const Lanes& /*lanes*/) const {
    const auto flow =
        flow_of(c, surroundings_at<Lanes>(c, nodes, x), populations_at<Lanes>(nodes, x));
    FlowValues<typename Nodes::Lattice, typename Lanes::Value> values{{flow.m.density}};
    MENISCUS_UNROLL
    for (int a = 0; a < Nodes::Lattice::dimension; ++a) values[1 + a] = flow.u[a];
    return values;
  }
  template <class Nodes>
  MENISCUS_INLINE static void prefetch(const Nodes& nodes, int third, Index x) {
    nodes.prefetch(third, x, field::psi);
  }

  NodeParameters<Real> c;
};

}  // namespace meniscus::detail
