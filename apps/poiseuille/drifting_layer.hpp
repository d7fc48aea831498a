#pragma once

#include "common/channel.hpp"
#include "common/study.hpp"

// Nothing holds the liquid in the middle of the channel. Unless a symmetry of the grid forbids it,
// the least error of the scheme moves the layer across the flow, for many millions of steps.

namespace meniscus::apps {

constexpr Index plain_steps = 20'000;

inline bool may_drift(const Channel& channel) {
  if (!channel.is_axis_or_diagonal()) return true;
  const Vector normal = math::position_of(channel.normal);
  const Vector& flow = channel.flow_direction;
  return math::dot(normal, normal) == 3 && flow[0] * flow[1] * flow[2] != 0;
}

/// Runs until the walls' friction balances the driving force within 0.1%, and returns the speed at
/// which the layer then drifts, in nodes per step. Throws RunError if the steps run out.
inline double settle_drifting(App& app, Simulation& simulation, const Channel& channel,
                              const SteadyStateOptions& options, const std::string& name) {
  using namespace math;
  // Accelerated searches alternate with plain steps, in which the balance and the drift show.
  constexpr Index search_steps = 60'000;
  const Vector along = scaled(channel.flow_direction, 1 / norm(channel.flow_direction));
  const double impulse =
      channel.force * static_cast<double>(simulation.fluid_nodes() * plain_steps);
  SteadyStateOptions search = options;
  search.max_steps = 2 * search_steps;
  search.on_interval = [](const SteadyState& state) { return state.steps < search_steps; };
  double imbalance = 1;
  while (simulation.step() < options.max_steps) {
    if (settle(app, simulation, search, name)) return 0;
    search.warm_up = 0;
    simulation.advance(plain_steps);  // the sound that the last jump has caused dies away
    const double momentum = dot(statistics(simulation).momentum, along);
    const double offset = profile_of(channel, simulation, app.job()).offset;
    simulation.advance(plain_steps);
    imbalance = std::abs((dot(statistics(simulation).momentum, along) - momentum) / impulse);
    if (imbalance < 1e-3)
      return (profile_of(channel, simulation, app.job()).offset - offset) / plain_steps;
  }
  throw RunError(fmt::format(
      "{}: no steady flow after {} steps; friction and force still differ by {:.2g}%: raise "
      "--max-steps",
      name, simulation.step(), 100 * imbalance));
}

/// Settles the flow and then takes `more_steps` plain steps. Returns the layer's drift at the end,
/// in nodes per step.
inline double settle_channel(App& app, Simulation& simulation, const Channel& channel,
                             const SteadyStateOptions& options, Index more_steps,
                             const std::string& name) {
  double drift = 0;
  if (may_drift(channel)) {
    drift = settle_drifting(app, simulation, channel, options, name);
  } else {
    settle(app, simulation, options, name);
  }
  for (Index left = more_steps; left > 0;) {
    // The last stretch takes the remainder too, so that it is long enough to measure the drift.
    const Index stretch = left < 2 * plain_steps ? left : plain_steps;
    const double offset = profile_of(channel, simulation, app.job()).offset;
    left -= stretch;
    advance(app, simulation, stretch,
            fmt::format("{}: step {}, offset {:.2f}", name, simulation.step(), offset),
            1 - static_cast<double>(left) / static_cast<double>(more_steps));
    if (stretch >= plain_steps && may_drift(channel))
      drift = (profile_of(channel, simulation, app.job()).offset - offset) /
              static_cast<double>(stretch);
  }
  return drift;
}

}  // namespace meniscus::apps
