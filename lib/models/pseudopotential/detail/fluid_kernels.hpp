#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wetting_stencil.hpp>
#include <vector>

namespace meniscus::detail {

namespace field {
constexpr Field psi{1}, force{2};
}

/// The fluid has two stages. The first collides and streams, and the second finds the
/// pseudopotential of the new density.
inline void declare_fluid(Declaration& declaration) {
  declaration.fields.insert(
      declaration.fields.end(),
      {{field::psi, "psi", Components::one, LivesOn::fluid_and_neighbours, 0, 2},
       {field::force, "force", Components::per_axis, LivesOn::fluid,
        StoredField::on_demand | StoredField::in_checkpoints, 16}});
  declaration.reads = {{field::psi}, {}};
}

/// Returns the kinds of boundary that the fluid has. `interface` is null for a fluid of one phase.
/// The result keeps a reference to `eos`.
BoundaryKinds fluid_kinds(const EquationOfState& eos, const FlatInterface* interface);

/// What the host may set and read between two steps.
class FluidKernels : public ModelKernels {
 public:
  /// These two must be called before `Engine::start`. After a later change of the sides, call
  /// `Engine::resume` or `Engine::update_boundaries`.
  virtual void set_physics(const NodePhysics& physics) = 0;
  virtual void set_open_rules(const OpenRules& rules) = 0;
  virtual void set_wetting_range(const WettingRange& range) = 0;

  [[nodiscard]] virtual SideMemory read_side_memory() const = 0;
  /// Ignores the nodes of other blocks. A node that is not listed starts anew.
  virtual void write_side_memory(const SideMemory& memory) = 0;

  /// Adds this block's part of the load on each body. It is exact only after `Engine::advance`,
  /// because the populations do not tell what the last step sent into a curved or moving wall.
  virtual void add_loads(std::vector<Load>& loads) const = 0;
};

}  // namespace meniscus::detail
