#pragma once

#include "pores/pore_space.hpp"
#include "stage.hpp"

namespace meniscus::apps {

/// Creeping flow of one phase through a study's sample, driven by a uniform force.
class DarcyFlow {
 public:
  /// Sets the flow up, and finds the pores that cross the sample. It takes no step.
  explicit DarcyFlow(Study& study);

  [[nodiscard]] Simulation& simulation() { return simulation_; }
  [[nodiscard]] const NodeGrid& grid() const { return grid_; }
  [[nodiscard]] const NodeSet& pores() const { return pores_; }
  [[nodiscard]] const NodeSet& connected() const { return connected_; }
  [[nodiscard]] bool has_path() const { return connected_porosity_ > 0; }
  /// Returns the summary's members `porosity` and `connected_porosity`.
  [[nodiscard]] Json porosities() const;

  /// Runs to the steady state. `stage` must be of this flow's simulation.
  Outcome settle(Stage& stage, const Search& search);

  /// Returns the viscosity times the superficial velocity, over the force.
  [[nodiscard]] double permeability() const;
  /// Returns the share of the pressure drop that lies in throats under three nodes wide.
  [[nodiscard]] double narrow_throat_share() const;
  /// Returns the Reynolds number of a slit in which the force would give the highest speed.
  [[nodiscard]] double reynolds_number() const;
  /// Says that the steps have run out, and what to do.
  [[nodiscard]] std::string not_steady_text() const;

 private:
  [[nodiscard]] bool suits_exact_velocity() const;

  Study& study_;
  Simulation simulation_;
  WallLinks walls_;
  NodeGrid grid_;
  NodeSet pores_, connected_;
  double porosity_ = 0, connected_porosity_ = 0;
  double force_ = 0;
};

}  // namespace meniscus::apps
