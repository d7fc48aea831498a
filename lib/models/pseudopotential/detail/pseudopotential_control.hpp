#pragma once

#include <meniscus/models/detail/fluid_control.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>

namespace meniscus::detail {

class PseudopotentialControl final : public FluidControl {
 public:
  using FluidControl::FluidControl;

  void give_rules() override {
    give_physics();
    own_kernels().set_open_rules(open_rules_of(run().checked));
  }
  void give_physics() override { own_kernels().set_physics(run().checked.node_physics()); }

 private:
  [[nodiscard]] PseudopotentialKernels& own_kernels() const {
    return run().engine->kernels<PseudopotentialKernels>();
  }
};

}  // namespace meniscus::detail
