#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// The initial temperatures of the two phases at one point. A region blends its own into that of
/// its phase, so the other phase keeps its temperature right up to the interface.
class InitialHeat {
 public:
  /// Starts with the fill, which counts as a gas if the fluid has one phase.
  explicit InitialHeat(const CheckedProblem& checked);

  /// Lays a region over what is there. `share` is the part of the volume that it takes.
  void lay(const Region& region, double share);
  void set_temperature(double temperature) { gas_.temperature = liquid_.temperature = temperature; }

  /// Brings a state from the fluid's temperature to these, at constant pressure. `liquid_share` is
  /// by volume. Throws InputError if the phase at the node cannot exist there.
  [[nodiscard]] NodeState heated(NodeState state, double liquid_share,
                                 const Vector& position) const;

 private:
  struct Part {
    double density;  // at the fluid's temperature
    double temperature, share;
  };

  const CheckedProblem& checked_;
  Part gas_{}, liquid_{};
};

}  // namespace meniscus::detail
