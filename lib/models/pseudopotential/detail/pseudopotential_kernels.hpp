#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wetting_range.hpp>
#include <vector>

namespace meniscus::detail {

namespace field {
constexpr Field psi{1};
}

/// The fluid has two stages. The first collides and streams, and the second finds the
/// pseudopotential of the new density.
inline void declare_fluid(Declaration& declaration) {
  declaration.fields.insert(
      declaration.fields.end(),
      {{field::psi, "psi", Components::one, LivesOn::fluid_and_neighbours, 0, 2}, stored_force});
  declaration.reads = {{field::psi}, {}};
}

/// Returns the kinds of boundary that the fluid has. `interface` is null for a fluid of one phase.
/// The result keeps a reference to `eos`.
BoundaryKinds fluid_kinds(const EquationOfState& eos, const FlatInterface* interface);

/// What the host may set between two steps.
class PseudopotentialKernels : public FluidKernels {
 public:
  /// These two must be called before `Engine::start`. After a later change of the sides, call
  /// `Engine::resume` or `Engine::update_boundaries`.
  virtual void set_physics(const NodePhysics& physics) = 0;
  virtual void set_open_rules(const OpenRules& rules) = 0;
  virtual void set_wetting_range(const WettingRange& range) = 0;
};

}  // namespace meniscus::detail
