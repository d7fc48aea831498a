#pragma once

#include "common/app.hpp"

namespace meniscus::apps {

/// Adds --tolerance, --max-steps and --accelerate.
void add_steady_state_flags(App& app, SteadyStateOptions& options);

/// Identifies one of several runs for the progress bar.
struct Part {
  std::string name;
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Runs to the steady state, and returns false if `options.on_interval` stopped it first. Throws
/// RunError if the steps run out.
bool try_to_settle(App& app, Simulation& simulation, SteadyStateOptions options, const Part& part);

/// Runs to the steady state and returns the steps taken. Throws RunError if none is reached.
Index settle(App& app, Simulation& simulation, const SteadyStateOptions& options, const Part& part);

}  // namespace meniscus::apps
