#pragma once

#include <meniscus/collision/detail/force.hpp>
#include <meniscus/lattice/detail/moments.hpp>

namespace meniscus::detail {

/// The macroscopic state of a node before its collision: the moments, total force and velocity.
template <class Lattice, class T>
struct NodeFlow {
  Moments<Lattice, T> m;
  NodeVector<Lattice, T> force, u;
};

/// Computes the macroscopic state of a node. The velocity includes half of the force, as in the
/// forcing scheme of Guo et al. (2002): rho u = sum of f_i e_i + F / 2.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeFlow<Lattice, T> flow_of(const NodeParameters<Real>& c,
                                             const Surroundings<Lattice, T>& around,
                                             const Populations<Lattice, T>& f) {
  NodeFlow<Lattice, T> flow;
  flow.m = moments_of<Lattice>(f);
  flow.force = total_force(c, around, flow.m.density);
  const T inverse_density = Real(1) / flow.m.density;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    flow.u[a] = (flow.m.a[a] + Real(0.5) * flow.force[a]) * inverse_density;
  }
  return flow;
}

}  // namespace meniscus::detail
