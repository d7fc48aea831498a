#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/schedules/row_work.hpp>

// The files of this folder are compiled once for each of the wider `Instructions`, which
// MENISCUS_WIDE_LOOPS names. They must define no wide function that another file may define too, or
// the linker could give a processor a copy that it cannot run. All that they call is therefore
// inlined or static, which tests/project/test_instructions.py checks.

namespace meniscus::detail {

template <Instructions With, class Kernel>
__attribute__((flatten)) void run_with(const Kernel& kernel) {
  kernel();
}

template <class Pass, class State>
using WettingItem = BoundaryItem<Pass, ContactAngle::Rule<typename State::Real>, State>;
template <class State>
using SetNeutralSites =
    WettingItem<typename ContactAngle::Rule<typename State::Real>::SetNeutralSites, State>;
template <class State>
using FindLevels =
    WettingItem<typename ContactAngle::Rule<typename State::Real>::FindLevels, State>;
template <class State>
using SetWettingSites =
    WettingItem<typename ContactAngle::Rule<typename State::Real>::SetWettingSites, State>;

template <class Lattice, class Real>
using DenseState = LatticeState<Lattice, Real, DenseSites>;
template <class Lattice, class Real>
using SparseState = LatticeState<Lattice, Real, SparseSites<Lattice>>;

}  // namespace meniscus::detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define MENISCUS_WIDE_KERNEL(Kernel, State, Lattice, Real) \
  template void run_with<Instructions::MENISCUS_WIDE_LOOPS>(const Kernel<State<Lattice, Real>>&)
// NOLINTEND(bugprone-macro-parentheses)
#define MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(Kernel, Lattice, Real) \
  MENISCUS_WIDE_KERNEL(Kernel, DenseState, Lattice, Real);         \
  MENISCUS_WIDE_KERNEL(Kernel, SparseState, Lattice, Real)
#define MENISCUS_WIDE_KERNELS(Lattice, Real)                           \
  MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(CollideRows, Lattice, Real);     \
  MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(UpdateRows, Lattice, Real);      \
  MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(SetNeutralSites, Lattice, Real); \
  MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(FindLevels, Lattice, Real);      \
  MENISCUS_WIDE_KERNEL_IN_ANY_STORAGE(SetWettingSites, Lattice, Real); \
  MENISCUS_WIDE_KERNEL(ReadFlowOfRow, DenseState, Lattice, Real)
