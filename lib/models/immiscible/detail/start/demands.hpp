#pragma once

#include <meniscus/models/immiscible/detail/mixture.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// What one part of the physics asks of the time step.
struct Demand {
  /// The least speed, in the problem's units, that one node a step may stand for.
  double lattice_speed;
  /// What goes wrong below that, as the end of a sentence.
  const char* harm;
};

struct Demands {
  [[nodiscard]] Demand strictest() const;

  std::vector<Demand> all;
  /// The estimate of the highest speed, and the highest Reynolds number of a node that it gives.
  double speed = 0, node_reynolds = 0;
  /// The estimate of the pressure that the gas's own flow between the sides takes.
  double pressure_of_gas_flow = 0;
};

/// Estimates the speeds and pressures that a problem will have. Its lengths must count nodes, but
/// its units of time and density may be any. See "The time step" in docs/immiscible.md.
Demands demands_of(const Problem& problem, const Mixture& mixture);

/// Whether a problem's regions or sides bring in the fluid that is not its fill.
bool names_both_fluids(const Problem& problem);

}  // namespace meniscus::detail
