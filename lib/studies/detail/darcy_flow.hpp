#pragma once

#include <meniscus/studies/detail/pore_space.hpp>
#include <meniscus/studies/detail/stage.hpp>

namespace meniscus::detail::studies {

/// Creeping flow of one phase through a study's sample, driven by a uniform force.
class DarcyFlow {
 public:
  /// Sets the flow up, and finds the pores that cross the sample. It takes no step.
  explicit DarcyFlow(Study& study);

  /// Runs to the steady state. `stage` must be of this flow's simulation.
  Outcome settle(Stage& stage, const porous::PermeabilityOptions& search);

  /// Returns the summary's members `porosity` and `connected_porosity`.
  [[nodiscard]] Json porosities() const;
  /// Returns the viscosity times the superficial velocity, over the force.
  [[nodiscard]] double permeability() const;
  /// Returns the share of the pressure drop that lies in throats under three nodes wide.
  [[nodiscard]] double narrow_throat_share() const;
  /// Returns the Reynolds number of a slit in which the force would give the highest speed.
  [[nodiscard]] double reynolds_number() const;
  /// Says that the steps have run out, and what to do.
  [[nodiscard]] std::string not_steady_text() const;

  Simulation simulation;
  const PoreSpace space;
  const NodeSet pores, connected;
  const double porosity, connected_porosity;
  /// The hydraulic radius of the connected pores.
  const double radius;

 private:
  void check_ends() const;
  [[nodiscard]] bool suits_exact_velocity() const;

  Study& study_;
  double force_ = 0;
};

}  // namespace meniscus::detail::studies
