#pragma once

#include <algorithm>

#include "evaporation/heat_study.hpp"

namespace meniscus::apps {

struct UniformDrop : HeatStudy {
  static constexpr const char* description =
      "A drop in its saturated vapour, at rest and carried along with it. The temperature should "
      "stay uniform, so its range is the error.";
  using HeatStudy::HeatStudy;

  static constexpr Index samples = 100;
  double& radius = flags.add("--radius", 20.0, "Of the drop, in a periodic box four times as wide");
  Numbers& speeds =
      flags.add("--speeds", Numbers{0, 0.03}, "One run for each speed of the drop and its vapour",
                between(-0.1, 0.1, "which the lattice can carry"));
  std::optional<Index>& steps = flags.add(
      "--steps", no_count, "With heat (default 20000 at rest, and else 10000)", at_least(samples));
  const int& dimension = add_dimension_flag(flags);

  ExitStatus run() override {
    Saturation(fluid_problem()).require_resolved(radius, 3, "--radius");
    app.start("drop");
    return finish({{"radius", radius}, {"cases", sweep(speeds, &UniformDrop::run_drop)}});
  }

  Row run_drop(double speed) {
    Problem problem = fluid_problem();
    const Index frozen = speed == 0 ? 6000 : 4000;
    problem.heat.value().frozen_steps = frozen;
    problem.domain.size.assign(dimension, std::lround(4 * radius));
    const Shape drop = ball(diagonal_point(2 * radius, dimension), radius);
    problem.initial.velocity = {speed, 0, 0};
    problem.initial.regions = {{Phase::liquid, drop, problem.initial.velocity}};
    Simulation simulation = simulate(problem);
    const std::string note = fmt::format("speed {}", speed);
    advance(app, simulation, frozen, note);
    const double energy = statistics(simulation).energy;
    Table history;
    for (Index sample = 1; sample <= samples; ++sample) {
      const Index step = steps.value_or(speed == 0 ? 20000 : 10000) * sample / samples;
      advance(app, simulation, frozen + step - simulation.step(), note,
              static_cast<double>(sample) / samples);
      const Statistics now = statistics(simulation);
      history.push_back(
          {{"step", step}, {"temperature_range", now.temperature_max - now.temperature_min}});
    }
    const Numbers ranges = column(history, "temperature_range");
    return {{"speed", speed, "g"},
            {"temperature_range", *std::max_element(ranges.begin(), ranges.end()), ".3f%"},
            {"last_temperature_range", ranges.back(), ".3f%"},
            {"energy_drift", (statistics(simulation).energy - energy) / std::abs(energy), ".1e"},
            {"table", app.write_csv(fmt::format("range_{}.csv", case_number), history)},
            parameters_of(simulation)};
  }
};

}  // namespace meniscus::apps
