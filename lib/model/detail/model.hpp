#pragma once

#include <memory>
#include <meniscus/thermo/detail/scale.hpp>
#include <meniscus/model/problem.hpp>
#include <meniscus/model/properties.hpp>
#include <meniscus/physics/detail/node_parameters.hpp>
#include <meniscus/thermo/detail/equation_of_state.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <string_view>

namespace meniscus::detail {

/// A fluid and a scheme, checked, with all that follows from them.
class Model {
 public:
  /// Resolving a fluid is the slow part of a small set-up, and one run asks for it several times. So
  /// the last model is remembered, and is returned again if all parameters are the same. Throws
  /// InputError.
  static std::shared_ptr<const Model> of(const Fluid& fluid, const Scheme& scheme);

  [[nodiscard]] const EquationOfState& eos() const { return eos_; }
  [[nodiscard]] const Properties& properties() const { return properties_; }
  [[nodiscard]] bool has_two_phases() const { return interface_.has_value(); }

  /// Whether densities within these bounds are all gas, or all liquid. One that separates by itself
  /// is neither.
  [[nodiscard]] bool is_one_phase(double lightest, double densest) const;

  /// If the fluid has one phase, throws an InputError which says that `user` needs two.
  void require_two_phases(std::string_view user) const;
  /// Throws as `require_two_phases` does.
  [[nodiscard]] const FlatInterface& interface(std::string_view user) const;

  
  [[nodiscard]] NodePhysics node_physics(const Force& force, double reference_density) const;

 private:
  Model(const Fluid& fluid, const Scheme& scheme, const ScaledFluid& scaled);

  EquationOfState eos_;
  std::optional<FlatInterface> interface_;
  Properties properties_;
};

/// Returns the fluid with every default, and with the width and the tension that result.
Fluid resolved_fluid(const Properties& properties);

/// Throws an InputError that calls the density by `name` unless its pseudopotential is real.
void require_usable_density(const EquationOfState& eos, double density, std::string_view name);

}  // namespace meniscus::detail
