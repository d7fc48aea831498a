#pragma once

#include <algorithm>

#include "evaporation/heat_study.hpp"

namespace meniscus::apps {

/// The walls are this much above and below the fluid's temperature.
constexpr double wall_excess = 0.01;

struct FilmState {
  FilmState(const Simulation& simulation, const Saturation& fluid) : step(simulation.step()) {
    const std::vector<NodeState> ray = ray_of(simulation);
    const std::size_t half = ray.size() / 2;
    const Crossing surface = first_crossing(ray, middle_density(fluid.phases));
    hot_film = surface.distance;
    cold_film = first_crossing({ray.rbegin(), ray.rend()}, middle_density(fluid.phases)).distance;
    const double pressure = fluid.heat.pressure(ray[half].density, ray[half].temperature);
    surface_excess = surface.temperature - fluid.temperature_at(pressure);
    gap_conduction =
        fluid.heat.gas_conductivity * (ray[half - 1].temperature - ray[half].temperature);
    for (std::size_t x = 0; x < half; ++x) hot_mass += ray[x].density;
    for (const HeatFlow& wall : heat_flows(simulation))
      wall_heat += (wall.name == "hot" ? wall.heat_in : -wall.heat_in) / 2;
  }

  Index step;
  double hot_film, cold_film;
  /// The hot film's surface is this much above the saturation temperature of the vapour.
  double surface_excess;
  /// The heat that is conducted across the middle of the gap in a step.
  double gap_conduction;
  /// The mass in the hot half of the domain.
  double hot_mass = 0;
  /// The mean of the heat that the hot wall has given and the cold wall has taken.
  double wall_heat = 0;
};

struct Films : HeatStudy {
  static constexpr const char* description =
      "Liquid evaporates from a film on a hot wall and condenses on a film on a cold one. This "
      "measures the latent heat, and compares the rate with that of conduction in the films.";
  using HeatStudy::HeatStudy;

  Numbers& thicknesses =
      flags.add("--thicknesses", Numbers{48}, "One run for each mean thickness of the films");

  ExitStatus run() override {
    const Saturation fluid(fluid_problem());
    for (const double nodes : thicknesses) fluid.require_resolved(nodes, 4, "--thicknesses");
    app.start("films");
    return finish(
        {{"latent_heat", fluid.latent_heat}, {"cases", sweep(thicknesses, &Films::run_films)}});
  }

  /// The films start a twelfth above and below their mean thickness, with linear temperatures.
  [[nodiscard]] Problem problem_of(const Saturation& fluid, double thickness) const {
    Problem problem = fluid_problem();
    problem.heat.value().frozen_steps = 10000;
    const Index nodes = 2 * std::lround(2 * thickness);
    problem.domain.size = {nodes, 1};
    problem.domain.periodic[0] = false;
    const double hot = thickness * 13 / 12 - 0.5;
    const double cold = static_cast<double>(nodes) - thickness * 11 / 12 - 0.5;
    problem.initial.regions = {{Phase::liquid, half_space({hot, 0}, {1, 0})},
                               {Phase::liquid, half_space({cold, 0}, {-1, 0})}};
    problem.initial.temperature = [=, middle = fluid.temperature](const Vector& at) {
      const double depth = std::max(0.0, hot - at[0]) - std::max(0.0, at[0] - cold);
      return middle + wall_excess * (depth / thickness - 1.0 / 12);
    };
    problem.sides = {{SidePlace::x_min}, {SidePlace::x_max}};
    problem.sides[0].name = "hot";
    problem.sides[0].wall.reduced_temperature = fluid.temperature + wall_excess;
    problem.sides[1].name = "cold";
    problem.sides[1].wall.reduced_temperature = fluid.temperature - wall_excess;
    return problem;
  }

  /// The averages are taken while the hot film thins from 25/24 to 23/24 of the mean thickness.
  Row run_films(double thickness) {
    const Saturation fluid(fluid_problem());
    Simulation simulation = simulate(problem_of(fluid, thickness));
    const auto theory_at = [&](double both_films) {
      return fluid.heat.liquid_conductivity * 2 * wall_excess / (fluid.latent_heat * both_films);
    };
    const double speed = theory_at(2 * thickness) / fluid.phases.liquid_density;
    const Index interval = 2 * std::lround(std::ceil(thickness / (4000 * speed)));
    const std::string note = fmt::format("thickness {}", thickness);
    simulation.advance(simulation.problem().heat.value().frozen_steps);
    std::vector<FilmState> states;
    for (int sample = 0; states.empty() || states.back().hot_film > thickness * 23 / 24; ++sample) {
      if (sample > 5000)
        throw RunError("the hot film hardly evaporates: give larger --thicknesses");
      const double thinned = states.empty() ? 0 : 13 - 12 * states.back().hot_film / thickness;
      advance(app, simulation, interval, note, thinned / 1.5);
      const FilmState state(simulation, fluid);
      if (!states.empty() || state.hot_film < thickness * 25 / 24) states.push_back(state);
    }
    if (states.size() < 20)
      throw RunError("the hot film was lost as it settled: leave --epsilon at its default");
    const auto mean_of = [&](double FilmState::*member) {
      double sum = 0;
      for (const FilmState& state : states) sum += state.*member;
      return sum / static_cast<double>(states.size());
    };
    const auto per_step = [&](double FilmState::*member) {
      return (states.back().*member - states.front().*member) /
             static_cast<double>(states.back().step - states.front().step);
    };
    // Part of the vapour stays behind, in the space that the liquid leaves.
    const double rate = -per_step(&FilmState::hot_mass) / (1 - fluid.gas_over_liquid);
    const double theory = theory_at(mean_of(&FilmState::hot_film) + mean_of(&FilmState::cold_film));
    const double latent_heat =
        (per_step(&FilmState::wall_heat) - mean_of(&FilmState::gap_conduction)) / rate;
    Table profile;
    for (const NodeState& node : ray_of(simulation)) {
      const double x = static_cast<double>(profile.size()) + 0.5;
      profile.push_back({{"x", x}, {"density", node.density}, {"temperature", node.temperature}});
    }
    return {{"thickness", thickness, "g"},
            {"latent_heat", latent_heat},
            {"latent_heat_error", latent_heat / fluid.latent_heat - 1, "+.2f%"},
            {"rate", rate},
            {"theory", theory},
            {"rate_error", rate / theory - 1, "+.2f%"},
            {"surface_excess", mean_of(&FilmState::surface_excess) / (2 * wall_excess), ".2f%"},
            {"table", app.write_csv(fmt::format("profile_{}.csv", case_number), profile)},
            parameters_of(simulation)};
  }
};

}  // namespace meniscus::apps
