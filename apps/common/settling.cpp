#include "common/settling.hpp"

#include <cmath>

namespace meniscus::apps {

void add_steady_state_flags(App& app, SteadyStateOptions& options) {
  CommandLine& flags = app.flags();
  flags.option("--tolerance", options.tolerance, "Relative change per step at the steady state");
  flags.option("--max-steps", options.max_steps, "The most steps to take for a steady state");
  flags.flag("--accelerate,!--no-accelerate", options.accelerate,
             "Anderson acceleration (default: on)");
}

bool try_to_settle(App& app, Simulation& simulation, SteadyStateOptions options, const Part& part) {
  const Index nodes = simulation.fluid_nodes();
  std::optional<double> first_residual;
  double share = 0;
  bool goes_on = true;
  options.on_interval = [&, callers = options.on_interval](const SteadyState& state) {
    if (!first_residual) first_residual = state.residual;
    // The residual falls roughly exponentially, so progress is measured by its logarithm.
    share = std::fmax(share, std::fmin(1, std::log(*first_residual / state.residual) /
                                              std::log(*first_residual / options.tolerance)));
    app.progress().count(options.interval, nodes);
    app.progress().show(
        fmt::format("{}: step {}, residual {:.1e}", part.name, state.steps, state.residual),
        (static_cast<double>(part.index) + share) / static_cast<double>(part.count));
    goes_on = !callers || callers(state);
    return goes_on;
  };
  const SteadyState state = run_to_steady_state(simulation, options);
  if (!state.converged && goes_on) {
    throw RunError(
        fmt::format("{}: no steady state after {} steps; the residual is {:.2g} and the tolerance "
                    "{:.2g}: raise --max-steps or --tolerance",
                    part.name, state.steps, state.residual, options.tolerance));
  }
  return state.converged;
}

Index settle(App& app, Simulation& simulation, const SteadyStateOptions& options,
             const Part& part) {
  try_to_settle(app, simulation, options, part);
  return simulation.step();
}

}  // namespace meniscus::apps
