#pragma once

#include "common/channel.hpp"
#include "common/settling.hpp"

// Nothing holds the liquid in the middle of the channel. Unless a symmetry of the grid forbids it,
// the least error of the scheme moves the layer across the flow, for many millions of steps.

namespace meniscus::apps {

bool may_drift(const Channel& channel);

/// Runs until the walls' friction balances the driving force within 0.1%, and returns the speed at
/// which the layer then drifts, in nodes per step. Throws RunError if the steps run out.
double settle_drifting(App& app, Simulation& simulation, const Channel& channel,
                       const SteadyStateOptions& options, const Part& part);

/// Takes `steps` plain steps, and returns the layer's drift at their end, in nodes per step.
/// Returns nothing if the steps are too few to measure it.
std::optional<double> follow_drift(App& app, Simulation& simulation, const Channel& channel,
                                   Index steps, const Part& part);

}  // namespace meniscus::apps
