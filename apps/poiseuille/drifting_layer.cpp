#include "poiseuille/drifting_layer.hpp"

namespace meniscus::apps {

using namespace math;

constexpr Index plain_steps = 20'000;

bool may_drift(const Channel& channel) {
  if (!channel.is_axis_or_diagonal()) return true;
  const Vector normal = position_of(channel.normal);
  const Vector& flow = channel.flow_direction;
  return dot(normal, normal) == 3 && flow[0] * flow[1] * flow[2] != 0;
}

double settle_drifting(App& app, Simulation& simulation, const Channel& channel,
                       const SteadyStateOptions& options, const Part& part) {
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
    if (try_to_settle(app, simulation, search, part)) return 0;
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
      part.name, simulation.step(), 100 * imbalance));
}

std::optional<double> follow_drift(App& app, Simulation& simulation, const Channel& channel,
                                   Index steps, const Part& part) {
  if (steps == 0) return std::nullopt;
  double offset = profile_of(channel, simulation, app.job()).offset;
  std::optional<double> drift;
  for (Index left = steps; left > 0;) {
    // The last stretch takes the remainder too, so that it is long enough to measure the drift.
    const Index stretch = left < 2 * plain_steps ? left : plain_steps;
    simulation.advance(stretch);
    left -= stretch;
    const double next_offset = profile_of(channel, simulation, app.job()).offset;
    if (stretch >= plain_steps) drift = (next_offset - offset) / static_cast<double>(stretch);
    offset = next_offset;
    const double share = 1 - static_cast<double>(left) / static_cast<double>(steps);
    app.progress().count(stretch, simulation.fluid_nodes());
    app.progress().show(
        fmt::format("{}: step {}, offset {:.2f}", part.name, simulation.step(), offset),
        (static_cast<double>(part.index) + share) / static_cast<double>(part.count));
  }
  return drift;
}

}  // namespace meniscus::apps
