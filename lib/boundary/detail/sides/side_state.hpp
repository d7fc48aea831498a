#pragma once

#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/support/detail/portability.hpp>
#include <vector>

// What the open sides of either fluid model are given, and what they remember.

namespace meniscus::detail {

/// With this response time a side holds its pressure at every moment, for all practical purposes.
constexpr double fastest_response = 4;
/// The rate that damps the slowest standing wave critically, in units of the speed of sound over
/// the length of the domain.
constexpr double absorbing_rate = 0.55;

/// How an open side drives the flow.
struct SideDrive {
  /// A pressure side lets nothing cross faster, or a brief jet of gas could end the run.
  static constexpr double highest_speed = 0.2;

  /// Rises smoothly from 0 to 1. `clock` counts the steps that have been completed.
  [[nodiscard]] MENISCUS_INLINE double ramp(double clock) const {
    if (clock >= ramp_steps) return 1;
    const double t = (clock + 0.5) / ramp_steps;
    return t * t * (3 - 2 * t);
  }

  bool gives_velocity = false;
  double ramp_steps = 0;
  Array<double, 3> velocity{};
  /// Whether the phase that enters is the liquid.
  bool is_liquid = false;
  /// The reciprocal of the response time.
  double rate = 0;
};

inline SideDrive drive_of(const Side& side, Phase entering) {
  return {side.type == SideType::velocity,
          static_cast<double>(side.ramp_steps),
          {{side.velocity[0], side.velocity[1], side.velocity[2]}},
          entering == Phase::liquid};
}

/// What all nodes of the open sides share. Every rank has the same.
struct SideControl {
  double clock = 0;
  /// Raises the pressure of the outflow sides while the domain has lost volume.
  double offset = 0;
  /// From 0 to 1, how far the net flow through the outlets of each face is inward.
  Array<double, face_count> backflow{};
};

/// What a node at an open side remembers from step to step.
struct SideNodeMemory {
  static constexpr double unknown = 1e30;

  /// The outward velocity, averaged over the response time.
  double velocity = unknown;
  /// The mass that has entered in the last step, and in all steps.
  double flux = 0, total = 0;
};

/// The part of a run's state that belongs to the open sides of one block.
struct SideMemory {
  struct Node {
    Index key;  // the node's number in the grid, times `face_count`, plus the face
    Index side;
    SideNodeMemory memory;
  };

  SideControl control;
  std::vector<Node> nodes;
};

/// Returns the mass m that a pressure side adds to what a zero gradient would bring in. That also
/// adds m to the normal stress, and the result satisfies the acoustic relation
///
///   outflow - m = rho U + (excess_stress + m) / c.
///
/// A wave that leaves obeys it, and so is not reflected. U relaxes to the actual velocity, which
/// drives the excess stress to 0, as in the outlet of Rudy and Strikwerda (1980).
MENISCUS_INLINE double mass_for_pressure(double outflow, double excess_stress, double mean_outflow,
                                         double sound_speed) {
  return (sound_speed * (outflow - mean_outflow) - excess_stress) / (1 + sound_speed);
}

}  // namespace meniscus::detail
