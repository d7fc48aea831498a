#pragma once

#include "pores/pore_space.hpp"
#include "porous_plate.hpp"

namespace meniscus::apps {

struct Reading {
  /// The liquid's share of the pores that the reservoir reaches.
  double saturation;
  /// Above saturation, at the vapour's end of the cell.
  double gas_pressure;
  /// Whether each end of the cell still holds its own phase.
  bool is_sealed;
};

/// The simulation of a study's sample in a `PorousPlateCell`, and what can be read from it.
class MountedSample {
 public:
  /// Throws InputError if no path leads from the reservoir to the plate.
  MountedSample(Study& study, const Phases& phases, Index hole_width, double gauge_pressure);

  [[nodiscard]] Simulation& simulation() { return simulation_; }
  [[nodiscard]] Index hole_width() const { return hole_width_; }
  [[nodiscard]] double hydraulic_radius() const { return radius_; }
  /// Estimates the steps in which the pressure "surface tension over hydraulic radius" would push
  /// one pore volume through the sample and the plate.
  [[nodiscard]] double capillary_time() const;
  [[nodiscard]] Reading read() const;
  /// Returns the summary's members that describe the sample and the cell.
  [[nodiscard]] Json describe() const;

 private:
  const Job& job_;
  const Phases& phases_;
  int axis_;
  Index hole_width_;
  PorousPlateCell cell_;
  Simulation simulation_;
  NodeGrid grid_;
  /// The sample's pores that are connected to the reservoir.
  NodeSet accessible_;
  double sample_volume_ = 0, pore_volume_ = 0, accessible_volume_ = 0;
  double radius_ = 0;
};

}  // namespace meniscus::apps
