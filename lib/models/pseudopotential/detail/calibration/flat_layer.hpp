#pragma once

#include <meniscus/collision/detail/force.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <meniscus/support/detail/banded_matrix.hpp>
#include <meniscus/support/vector.hpp>

namespace meniscus::detail {

/// The exact steady state of the lattice equations at one flat interface, and its linear response
/// to a slow motion. If the normal n has integer entries, the state at a node x depends only on
/// n . x. The lattice is then a chain of planes, which here runs from the liquid to the gas.
///
/// The populations that enter the chain are in equilibrium. At the liquid's end they have a given
/// velocity, and at the gas's end a given density. The equations leave the interface's position
/// free, so the density of one plane is held fixed. That takes the place of one equation, whose
/// residual is a source of mass. One more unknown is then chosen so that this source vanishes:
/// the gas density for an interface at rest, and otherwise the interface's speed.
///
/// See "Calibration" in docs/invariant-scheme.md.
template <class Lattice>
class FlatLayer {
 public:
  using Parameters = NodeParameters<double>;

  /// `offset` places the interface between two planes, as a fraction of their spacing.
  FlatLayer(const EquationOfState& eos, const FlatInterface& interface, const Coordinates& normal,
            double offset);

  /// Finds the state at rest by Newton's method, and returns whether that converged.
  bool settle(const Parameters& parameters);

  /// Returns the velocity of the gas relative to the liquid, per unit speed of the liquid, when the
  /// liquid moves slowly along an axis. The result is linear in any difference between these
  /// parameters and those of `settle`.
  [[nodiscard]] Vector lag(const Parameters& parameters, int axis) const;

 private:
  using Node = Populations<Lattice, double>;
  /// All populations of all planes, or one residual for each of them.
  using State = std::vector<double>;
  struct Ends {
    Vector liquid_velocity;
    double gas_density;
  };
  /// A change of the state, and the source of mass that is left after it.
  struct Correction {
    State change;
    double source;
  };

  /// Returns the residuals of one plane's equations, which say that each population arrives as it
  /// left the collision. One that leaves the chain gives its place to the one that enters.
  [[nodiscard]] Node residuals_at(Index plane, const State& f, const std::vector<double>& psi,
                                  const Parameters& parameters, const Ends& ends) const;
  [[nodiscard]] State residuals(const State& f, const Parameters& parameters,
                                const Ends& ends) const;
  /// Returns the derivative of the residuals in the direction of a change of the state and ends.
  [[nodiscard]] State residual_slopes(const State& change, const Ends& change_of_ends,
                                      const Parameters& parameters) const;
  void factorize_jacobian();
  /// Returns the step of Newton's method for these residuals, which moves the fixed density by
  /// `shift`.
  [[nodiscard]] Correction correction(State residuals, double shift = 0) const;
  /// The same step, for an interface that moves at whatever speed conserves the mass.
  [[nodiscard]] State moving_correction(State residuals) const;
  /// Takes one step towards the state at rest with the present Jacobian, and returns its size
  /// relative to the density.
  double improve();
  void find_responses();

  [[nodiscard]] std::vector<double> pseudopotentials(const State& f) const;
  [[nodiscard]] Surroundings<Lattice, double> surroundings_at(Index plane,
                                                              const std::vector<double>& psi) const;
  [[nodiscard]] Vector gas_velocity(const State& f) const;

  const EquationOfState& eos_;
  /// The number of planes that each direction crosses, and the largest of those.
  Array<Index, Lattice::directions> steps_{};
  Index reach_ = 0;
  Index planes_ = 0, fixed_plane_ = 0;
  State f_;
  double gas_density_;

  Parameters parameters_{};
  BandedMatrix jacobian_;
  State source_slopes_;
  /// The responses to a denser gas, to a motion of the interface, and to a motion of the liquid.
  Correction compression_, travel_;
  std::array<State, Lattice::dimension> carried_;
};

}  // namespace meniscus::detail
