#pragma once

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
  Model(const Fluid& fluid, const Scheme& scheme);

  [[nodiscard]] const EquationOfState& eos() const { return eos_; }
  [[nodiscard]] const Properties& properties() const { return properties_; }
  [[nodiscard]] bool has_two_phases() const { return interface_.has_value(); }

  /// Whether densities within these bounds are all gas, or all liquid. One that separates by itself
  /// is neither.
  [[nodiscard]] bool is_one_phase(double lightest, double densest) const;

  /// Above the critical point, throws an InputError that blames `user`.
  void require_two_phases(std::string_view user) const;
  /// Throws likewise.
  [[nodiscard]] const FlatInterface& interface(std::string_view user) const;

  [[nodiscard]] SourceCoefficients source() const;
  [[nodiscard]] NodePhysics node_physics(const Force& force, double reference_density) const;

 private:
  EquationOfState eos_;
  std::optional<FlatInterface> interface_;
  Properties properties_;
};

/// Throws an InputError that calls the density by `name` unless its pseudopotential is real.
void require_usable_density(const EquationOfState& eos, double density, std::string_view name);

}  // namespace meniscus::detail
