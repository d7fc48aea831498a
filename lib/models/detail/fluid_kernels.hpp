#pragma once

#include <meniscus/boundary/detail/sides/side_state.hpp>
#include <meniscus/engine/detail/engine.hpp>
#include <vector>

// What the kernels of both fluid models have.

namespace meniscus::detail {

namespace field {
constexpr Field force{2};
}

constexpr StoredField stored_force{field::force,
                                   "force",
                                   Components::per_axis,
                                   LivesOn::fluid,
                                   StoredField::on_demand | StoredField::in_checkpoints,
                                   16};

/// What the host may read and write between two steps.
class FluidKernels : public ModelKernels {
 public:
  [[nodiscard]] virtual SideMemory read_side_memory() const = 0;
  /// Ignores the nodes of other blocks. A node that is not listed starts anew.
  virtual void write_side_memory(const SideMemory& memory) = 0;

  /// Adds this block's part of the load on each body. It is exact only after `Engine::advance`,
  /// because the populations do not tell what the last step sent into a curved or moving wall.
  virtual void add_loads(std::vector<Load>& loads) const = 0;
};

}  // namespace meniscus::detail
