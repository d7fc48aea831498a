#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/flow_transfer.hpp>
#include <meniscus/models/heat/detail/heat_program.hpp>
#include <meniscus/models/immiscible/detail/immiscible_program.hpp>
#include <meniscus/models/pseudopotential/detail/walls/contact_angle.hpp>

// The files of this folder are compiled once for each of the wider `Instructions`, which
// MENISCUS_WIDE_LOOPS names. They must define no wide function that another file may define too, or
// the linker could give a processor a copy that it cannot run. All that they call is therefore
// inlined or static, which tests/project/test_instructions.py checks.

namespace meniscus::detail {

template <Instructions With, class Kernel>
__attribute__((flatten)) void run_with(const Kernel& kernel) {
  kernel();
}

template <class Lattice, class Real>
using DenseState = LatticeState<Lattice, Real, DenseSites>;
template <class Lattice, class Real>
using SparseState = LatticeState<Lattice, Real, SparseSites<Lattice>>;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define MENISCUS_WIDE(...) \
  template void run_with<Instructions::MENISCUS_WIDE_LOOPS>(const __VA_ARGS__&)

#define MENISCUS_WIDE_WETTING(Pass, Real, ...) \
  MENISCUS_WIDE(BoundaryItem<ContactAngle::Rule<Real>::Pass, ContactAngle::Rule<Real>, __VA_ARGS__>)

#define MENISCUS_WIDE_STEP(Real, ...)                              \
  MENISCUS_WIDE(StageOnRows<Collision<Real>, __VA_ARGS__>);        \
  MENISCUS_WIDE(StageOnRows<PsiUpdate<Real>, __VA_ARGS__>);        \
  MENISCUS_WIDE(StageOnRows<HeatedCollision<Real>, __VA_ARGS__>);  \
  MENISCUS_WIDE(StageOnRows<ThermalUpdate<Real>, __VA_ARGS__>);    \
  MENISCUS_WIDE(StageOnRows<MixtureCollision<Real>, __VA_ARGS__>); \
  MENISCUS_WIDE(StageOnRows<FractionUpdate<Real>, __VA_ARGS__>);   \
  MENISCUS_WIDE_WETTING(SetNeutralSites, Real, __VA_ARGS__);       \
  MENISCUS_WIDE_WETTING(FindLevels, Real, __VA_ARGS__);            \
  MENISCUS_WIDE_WETTING(SetWettingSites, Real, __VA_ARGS__)

#define MENISCUS_WIDE_KERNELS(Lattice, Real)                                    \
  MENISCUS_WIDE_STEP(Real, DenseState<Lattice, Real>);                          \
  MENISCUS_WIDE_STEP(Real, SparseState<Lattice, Real>);                         \
  MENISCUS_WIDE(ReadFlowOfRow<FlowOfMixture<Real>, DenseState<Lattice, Real>>); \
  MENISCUS_WIDE(ReadFlowOfRow<FlowOfFluid<Real>, DenseState<Lattice, Real>>)
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace meniscus::detail
