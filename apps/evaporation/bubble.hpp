#pragma once

#include <algorithm>

#include "evaporation/heat_study.hpp"
#include "evaporation/similarity.hpp"

namespace meniscus::apps {

/// The liquid's properties are their means between saturation and the far temperature.
struct GrowthTheory {
  GrowthTheory(const Saturation& fluid, double superheat, int dimension) {
    const double hot = fluid.temperature + superheat;
    const double far =
        fluid.density(Phase::liquid, fluid.phases.pressure, hot, "lower --superheat");
    const double near = fluid.phases.liquid_density;
    const double density = (near + far) / 2;
    const double stored =
        density * (fluid.heat.enthalpy(far, hot) - fluid.heat.enthalpy(near, fluid.temperature));
    jakob_number = stored / (fluid.phases.gas_density * fluid.latent_heat);
    diffusivity = fluid.heat.liquid_conductivity * superheat / stored;
    solution.emplace(dimension, fluid.phases.gas_density / density, jakob_number);
  }

  double jakob_number, diffusivity;
  std::optional<SimilarBubble> solution;
};

/// Returns the n of R ~ t^n from the way in which the speed falls, dR/dt ~ R^(1 - 1/n). Unlike a
/// fit of the radius itself, this needs no origin of time.
inline double growth_exponent(const Numbers& steps, const Numbers& radii) {
  Numbers log_radii, log_speeds;
  for (std::size_t i = 0, j = radii.size() / 4; j < radii.size(); ++i, ++j) {
    log_radii.push_back(std::log((radii[i] + radii[j]) / 2));
    log_speeds.push_back(std::log((radii[j] - radii[i]) / (steps[j] - steps[i])));
  }
  return 1 / (1 - fitted_slope(log_radii, log_speeds));
}

struct GrowingBubble : HeatStudy {
  static constexpr const char* description =
      "A vapour bubble grows in superheated liquid. Its radius is compared with the similarity "
      "solution of Scriven, in which it goes as the square root of time.";
  using HeatStudy::HeatStudy;

  double& first_radius =
      flags.add("--radius", 40.0, "Of the bubble at the start; the run ends when it has doubled");
  std::optional<Index>& half_side = flags.add(
      "--half-side", no_count, "From the bubble's centre to the sides (default 4.5 --radius)");
  double& superheat = flags.add("--superheat", 0.03,
                                "Of the liquid above saturation, as a part of Tc", at_least(0.005));
  const int& dimension = add_dimension_flag(flags);

  ExitStatus run() override {
    const Saturation fluid(fluid_problem());
    fluid.require_resolved(first_radius, 2, "--radius");
    if (!half_side) half_side = std::lround(4.5 * first_radius);
    const auto room = static_cast<double>(*half_side) / first_radius;
    require(room >= 4 && room <= 100, "--half-side is {}: give 4 to 100 times --radius",
            *half_side);
    const GrowthTheory theory(fluid, superheat, dimension);
    const SimilarBubble& solution = theory.solution.value();
    const double expected = 4 * solution.beta() * solution.beta() * theory.diffusivity;
    const Problem problem = problem_of(fluid, solution);
    app.start("bubble");
    if (solution.superheat_at(room / 2) < 0.99)
      app.warn("the cooled liquid will reach the sides, which then heat it: raise --half-side");
    Simulation simulation = simulate(problem);

    const Index interval =
        2 * std::lround(std::ceil(3 * first_radius * first_radius / expected / 800));
    Table history, squares;
    std::size_t first = 0;  // the fit leaves out the start, in which the liquid is set moving
    for (double radius = first_radius; radius < 2 * first_radius;) {
      if (radius < first_radius / 2 || history.size() > 4000)
        throw RunError("the bubble does not grow: raise --radius or --superheat");
      for (int axis = 0; axis < dimension; ++axis) {
        Side side = problem.sides[axis];
        side.pressure = far_pressure(fluid, radius);
        simulation.set_side(axis, side);
      }
      advance(app, simulation, interval, fmt::format("radius {:.1f}", radius),
              (std::pow(radius / first_radius, 2) - 1) / 3);
      radius = radius_at(simulation, middle_density(fluid.phases));
      const auto step = static_cast<double>(simulation.step());
      const double similar = std::sqrt(first_radius * first_radius + expected * step);
      history.push_back({{"step", step}, {"radius", radius}, {"theory", similar}});
      squares.push_back({{"step", step}, {"square", radius * radius}});
      if (radius < 1.3 * first_radius) first = history.size();
    }
    const double beta = std::sqrt(rate_of(squares, "square", first) / (4 * theory.diffusivity));
    const Numbers radii = column(history, "radius", first);
    Table profile;
    for (const NodeState& node : ray_of(simulation)) {
      const double r = (static_cast<double>(profile.size()) + 0.5) / radii.back();
      profile.push_back({{"radii", r},
                         {"superheat", (node.temperature - fluid.temperature) / superheat},
                         {"theory", solution.superheat_at(r)}});
    }
    app.write_csv("radius.csv", history);
    app.write_csv("profile.csv", profile);
    return finish({{"jakob_number", theory.jakob_number, ".3f"},
                   {"gas_over_liquid", fluid.gas_over_liquid},
                   {"fitted_radii", Numbers{radii.front(), radii.back()}, ".1f"},
                   {"exponent", growth_exponent(column(history, "step", first), radii), ".3f"},
                   {"growth_constant", beta, ".4f"},
                   {"theory", solution.beta(), ".4f"},
                   {"error", beta / solution.beta() - 1, "+.2f%"},
                   parameters_of(simulation)});
  }

  /// The similarity solution has no surface tension. At this pressure of the liquid, the laws of
  /// Laplace and Kelvin leave the bubble's surface at the fluid's temperature, as it assumes.
  [[nodiscard]] double far_pressure(const Saturation& fluid, double radius) const {
    const double laplace = (dimension - 1) * fluid.surface_tension / radius;
    return fluid.phases.pressure - laplace / (1 - fluid.gas_over_liquid);
  }

  /// The liquid starts at rest, with the temperatures of the similarity solution.
  [[nodiscard]] Problem problem_of(const Saturation& fluid, const SimilarBubble& solution) const {
    Problem problem = fluid_problem();
    const double pressure = far_pressure(fluid, first_radius);
    const double hot = fluid.temperature + superheat;
    const std::string fix = "raise --radius, or lower --superheat";
    fluid.density(Phase::liquid, pressure, hot, fix);  // throws if there is no such liquid
    Side far{SidePlace::x_max, SideType::pressure};
    far.pressure = pressure;
    far.wall.reduced_temperature = hot;
    const Vector center = surround_corner(problem, dimension, *half_side, far);
    problem.initial.fill = fluid.density(Phase::liquid, pressure, fluid.temperature, fix);
    problem.initial.regions = {{Phase::gas, ball(center, first_radius)}};
    constexpr double points_per_node = 16;
    std::vector<double> table(static_cast<std::size_t>(2 * points_per_node) * *half_side);
    for (std::size_t i = 0; i < table.size(); ++i) {
      const double r = static_cast<double>(i) / points_per_node;
      table[i] = fluid.temperature + superheat * solution.superheat_at(r / first_radius);
    }
    problem.initial.temperature = [=](const Vector& at) {
      return table.at(std::lround(points_per_node * math::norm(math::difference(at, center))));
    };
    return problem;
  }
};

}  // namespace meniscus::apps
