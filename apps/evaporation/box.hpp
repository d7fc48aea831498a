#pragma once

#include "evaporation/heat_study.hpp"

namespace meniscus::apps {

/// Returns the internal energy per node of a saturated mixture, by the lever rule.
inline double mixture_energy(const Saturation& fluid, double mean_density) {
  const auto [gas, liquid, pressure] = fluid.phases;
  const double fraction = (mean_density - gas) / (liquid - gas);
  require(fraction >= 0.05, "too little liquid would be left: give a smaller --rise");
  return fraction * liquid * fluid.heat.enthalpy(liquid, fluid.temperature) +
         (1 - fraction) * gas * fluid.heat.enthalpy(gas, fluid.temperature) -
         pressure / fluid.scale;
}

struct ClosedBox : HeatStudy {
  static constexpr const char* description =
      "A closed box of liquid and vapour takes a known amount of heat. Its final temperature is "
      "compared with the lever rule, and its energy with the heat.";
  using HeatStudy::HeatStudy;

  Index& nodes = flags.add("--length", Index{200}, "Of the box, of which 15% is liquid");
  double& theory =
      flags.add("--rise", 0.03, "The rise of T / Tc for which heat is supplied", at_least(0.001));

  ExitStatus run() override {
    Problem problem = fluid_problem({6, 0.3, 0.3, 20000});
    const Saturation before(problem);
    const auto length = static_cast<double>(nodes);
    before.require_resolved(length, 16, "--length");
    require(before.temperature + theory < 0.99, "--rise is {}: stay below 0.99 Tc", theory);
    Problem warmer = problem;
    warmer.fluid.reduced_temperature = before.temperature + theory;
    const Saturation after(warmer);
    problem.domain.size = {nodes, 1};
    problem.domain.periodic[0] = false;
    problem.initial.regions = {{Phase::liquid, half_space({0.15 * length - 0.5, 0}, {1, 0})}};
    problem.sides = {{SidePlace::x_min}};
    app.start("box");
    Simulation simulation = simulate(problem);
    simulation.advance(problem.heat.value().frozen_steps);
    const Statistics start = statistics(simulation);
    const double density = start.mass / length;
    const double heat = length * (mixture_energy(after, density) - mixture_energy(before, density));
    app.write_csv("temperature.csv", heat_and_rest(simulation, heat, start.energy));

    const Statistics end = statistics(simulation);
    const double rise = (end.temperature_min + end.temperature_max) / 2 - before.temperature;
    return finish({{"heat", heat},
                   {"rise", rise, ".5f"},
                   {"theory", theory, ".5f"},
                   {"rise_error", rise / theory - 1, "+.2f%"},
                   {"temperature_range", end.temperature_max - end.temperature_min},
                   {"energy_error", (end.energy - start.energy) / heat - 1, ".1e"},
                   parameters_of(simulation)});
  }

  /// Supplies the heat through the wetted wall, and then waits ten times as long.
  Table heat_and_rest(Simulation& simulation, double heat, double first_energy) {
    constexpr int heated = 20, samples = 11 * heated;
    const Index interval = nodes * nodes / 16;
    Side wall{SidePlace::x_min};
    wall.wall.heat_flux = heat / static_cast<double>(heated * interval);
    simulation.set_side(0, wall);
    Table history;
    for (int sample = 1; sample <= samples; ++sample) {
      advance(app, simulation, interval, "box", static_cast<double>(sample) / samples);
      if (sample == heated) simulation.set_side(0, {SidePlace::x_min});
      const Statistics now = statistics(simulation);
      history.push_back({{"step", sample * interval},
                         {"temperature_min", now.temperature_min},
                         {"temperature_max", now.temperature_max},
                         {"energy_gained", now.energy - first_energy}});
    }
    return history;
  }
};

}  // namespace meniscus::apps
