#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// The density profile of a resting interface whose normal is an axis of the grid. By the paper's
/// relation between neighbouring nodes in the aligned case, this normal pressure is the same at
/// every node:
///
///   p = rho[i]/3 - psi[i] (psi[i+1] + psi[i-1]) / 4 + epsilon (psi[i+1] - psi[i-1])^2 / 32
///
/// Its continuum limit is the mechanical stability condition, whose gas density is off by several
/// percent at usual widths.
class FlatInterface {
 public:
  /// `maxwell` is the result of the Maxwell construction. Without an `epsilon`, the one that gives
  /// those densities is found too. The result is empty if the lattice holds no interface.
  static std::optional<FlatInterface> find(const EquationOfState& eos, const Coexistence& maxwell,
                                           std::optional<double> epsilon);

  [[nodiscard]] double epsilon() const { return epsilon_; }
  [[nodiscard]] const Coexistence& phases() const { return phases_; }

  /// Returns the solution of the mechanical stability condition. It is empty if epsilon was fitted,
  /// or if the condition has no solution.
  [[nodiscard]] const std::optional<Coexistence>& continuum() const { return continuum_; }

  /// Returns the distance beyond which the profile equals the bulk densities to within round-off.
  [[nodiscard]] double reach() const;
  /// Returns the density at a distance from the middle of the interface, where it is the mean of
  /// the two phases. The distance is positive in the gas.
  [[nodiscard]] double density_at(double distance) const;
  /// Returns the density jump divided by the steepest slope. For a profile tanh(2x / W), this is W.
  [[nodiscard]] double width() const;
  /// Returns the surface tension, (1 - 6 k1) / 6 times the integral of (dpsi/dx)^2 (Huang and Wu
  /// 2016). It is linear in k1. "The flat interface" in docs/method.md gives the discrete form.
  [[nodiscard]] double surface_tension(double k1) const;
  /// Returns the rise of the vapour pressure over a convex surface, per unit curvature. It is
  /// several times what Kelvin's equation predicts, because the model's stability condition is not
  /// Maxwell's. See "Evaporation of small drops" in docs/method.md.
  [[nodiscard]] double vapour_pressure_rise(double k1) const;

 private:
  FlatInterface() = default;

  /// The nodes are ordered from the liquid to the gas, and the middle one is at distance 0.
  std::vector<double> log_density_;
  std::vector<double> psi_;
  Coexistence phases_;
  std::optional<Coexistence> continuum_;
  double epsilon_ = 0;
};

}  // namespace meniscus::detail
