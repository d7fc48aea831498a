#pragma once

#include <meniscus/engine/detail/declaration.hpp>
#include <meniscus/support/detail/simd/interleaved_lanes.hpp>
#include <meniscus/support/vector.hpp>
#include <type_traits>

namespace meniscus::detail {

/// The base of a kernel, which is the work of a stage on some consecutive nodes. Its call operator
/// takes `(nodes, x, lanes)`: an accessor with the calls of `LatticeState`, the first node, and how
/// many nodes it handles at once; see simd/lanes.hpp. The schedules differ only in how they loop.
///
/// A kernel also has a `label`. It may name a field as `checked`, and must then return what it
/// stores there. A value that is not finite counts as a divergence.
struct NodeKernel {
  /// See gpu_launch.hpp.
  static constexpr int resident_blocks = 1;
  /// The widest lanes that serve it well.
  template <class Real>
  using Lanes = AllLanes<Real>;
  /// A kernel that waits for the memory sets this, and calls its own `prefetch(nodes, third, x)`.
  static constexpr bool prefetches = false;
};

template <class Kernel, class = void>
constexpr bool has_checked_field = false;
template <class Kernel>
constexpr bool has_checked_field<Kernel, std::void_t<decltype(Kernel::checked)>> = true;

/// Returns false for NaN and infinity.
template <class Real>
MENISCUS_INLINE bool is_healthy(Real value) {
  return value < Real(1e30);
}

template <class State>
MENISCUS_INLINE bool report_if_diverged(const State& state, Index site,
                                        typename State::Real value) {
  if (!is_healthy(value)) state.report_failure(site);
  return !is_healthy(value);
}

/// The density, the components of the velocity, and then a model's further values.
template <class Lattice, class T, int Extras = 0>
using FlowValues = Array<T, 1 + Lattice::dimension + Extras>;

template <class Lanes, class Nodes>
MENISCUS_INLINE auto populations_at(const Nodes& nodes, Index x) {
  Populations<typename Nodes::Lattice, typename Lanes::Value> f;
  MENISCUS_UNROLL
  for (int i = 0; i < Nodes::Lattice::directions; ++i) f[i] = Lanes::load(nodes.population(i, x));
  return f;
}

template <class Lanes, class Nodes>
MENISCUS_INLINE auto values_around(const Nodes& nodes, Field field, Index x) {
  Populations<typename Nodes::Lattice, typename Lanes::Value> values;
  MENISCUS_UNROLL
  for (int i = 0; i < Nodes::Lattice::directions; ++i)
    values[i] = Lanes::load(nodes.neighbour(field, i, x));
  return values;
}

}  // namespace meniscus::detail
