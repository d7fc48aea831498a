#pragma once

#include <algorithm>

#include "evaporation/heat_study.hpp"

namespace meniscus::apps {

struct ShrinkingDrop : HeatStudy {
  static constexpr const char* description =
      "A drop evaporates in its own vapour, which the sides hold hot and at the saturation "
      "pressure. Its radius is compared with the D2 law of two dimensions.";
  using HeatStudy::HeatStudy;

  double& first_radius =
      flags.add("--radius", 52.0, "Of the drop at the start; the domain grows with it");
  std::optional<double>& last_radius =
      flags.add("--last-radius", no_number, "At which the run ends (default 0.72 --radius)");
  double& superheat = flags.add(
      "--superheat", 0.14, "Of the sides above saturation, as a part of Tc", between(0.01, 0.5));

  ExitStatus run() override {
    const Problem base = equally_conducting();
    const Saturation fluid(base);
    const double last = last_radius.value_or(0.72 * first_radius);
    fluid.require_resolved(first_radius, 3, "--radius");
    fluid.require_resolved(last, 2, "--last-radius");
    require(last <= 0.88 * first_radius,
            "--last-radius leaves too little to fit: give at most 0.88 of --radius");
    const double theory = slope_for(fluid, fluid.temperature);
    app.start("d2-law");
    Simulation simulation = simulate(problem_of(base, fluid));
    simulation.advance(base.heat.value().frozen_steps);

    const Index interval =
        2 * std::lround(std::ceil((area(first_radius) - area(last)) / theory / 400));
    Table history;
    std::size_t first = 0;  // the fit leaves out the start, in which the temperatures settle
    for (double radius = first_radius; radius > last;) {
      if (history.size() > 2000) throw RunError("the drop hardly evaporates: raise --superheat");
      advance(app, simulation, interval, fmt::format("radius {:.1f}", radius),
              (first_radius - radius) / (first_radius - last));
      radius = radius_at(simulation, middle_density(fluid.phases));
      history.push_back({{"step", simulation.step()},
                         {"radius", radius},
                         {"area", area(radius)},
                         {"drop_temperature", states_at(simulation, {{0, 0, 0}})[0].temperature}});
      if (radius > first_radius * 12 / 13) first = history.size();
    }
    const double slope = -rate_of(history, "area", first);
    const Numbers radii = column(history, "radius", first);
    const double shifted = slope_for(fluid, surface_temperature(fluid, (radii.front() + last) / 2));
    app.write_csv("radius.csv", history);
    return finish({{"far_radius", far_radius()},
                   {"fitted_radii", Numbers{radii.front(), radii.back()}, ".1f"},
                   {"slope", slope, ".4e"},
                   {"theory", theory},
                   {"error", slope / theory - 1, "+.2f%"},
                   {"theory_with_kelvin_shift", shifted},
                   {"error_with_kelvin_shift", slope / shifted - 1, "+.2f%"},
                   parameters_of(simulation)});
  }

  /// By default both phases have one conductivity, which is 0.5 for fluid A.
  [[nodiscard]] Problem equally_conducting() const {
    constexpr double of_gas = 0.2195;
    const double ratio = Saturation(fluid_problem()).gas_over_liquid;
    return fluid_problem({6, of_gas * ratio, of_gas, 500});
  }

  [[nodiscard]] Index half_side() const { return std::lround(first_radius * 28 / 13); }
  /// Steady conduction and potential flow from the centre of a square are those within a circle of
  /// this radius, which is the square's conformal one.
  [[nodiscard]] double far_radius() const {
    return 8 * std::sqrt(math::pi) / std::pow(std::tgamma(0.25), 2) *
           static_cast<double>(half_side());
  }
  /// In two dimensions this takes the place of the squared radius, and falls linearly in time.
  [[nodiscard]] double area(double radius) const {
    return radius * radius * (std::log(far_radius() / radius) + 0.5);
  }

  /// By Kelvin's law, a drop in vapour of the saturation pressure is colder than a flat surface.
  static double surface_temperature(const Saturation& fluid, double radius) {
    const double ratio = fluid.gas_over_liquid;
    return fluid.temperature_at(fluid.phases.pressure -
                                fluid.surface_tension / radius * ratio / (1 - ratio));
  }

  /// Returns the quasi-steady rate at which `area` falls, with the Stefan flow and the real gas's
  /// enthalpy.
  [[nodiscard]] double slope_for(const Saturation& fluid, double surface) const {
    constexpr int intervals = 200;
    const double step = (fluid.temperature + superheat - surface) / intervals;
    const double of_liquid = fluid.heat.enthalpy(fluid.phases.liquid_density, surface);
    double integral = 0;
    for (int i = 0; i < intervals; ++i) {
      const double temperature = surface + (i + 0.5) * step;
      const double density =
          fluid.density(Phase::gas, fluid.phases.pressure, temperature, "raise --radius");
      integral += step / (fluid.heat.enthalpy(density, temperature) - of_liquid);
    }
    return 2 * fluid.heat.gas_conductivity * integral / fluid.phases.liquid_density;
  }

  /// The vapour starts with the logarithmic temperature of steady conduction. A diffuse interface
  /// is saturated on its vapour's side, so the liquid is colder. A drop that started at saturation
  /// would evaporate by its own heat for most of the run.
  [[nodiscard]] Problem problem_of(Problem problem, const Saturation& fluid) const {
    const double hot = fluid.temperature + superheat;
    const double cold = surface_temperature(fluid, first_radius);
    Side far{SidePlace::x_max, SideType::pressure};
    far.gauge_pressure = 0;
    far.wall.reduced_temperature = hot;
    const Vector center = surround_corner(problem, 2, half_side(), far);
    problem.initial.regions = {{Phase::liquid, ball(center, first_radius)}};
    const double inner = first_radius + fluid.interface_width / 4;
    problem.initial.temperature = [=, least = first_radius,
                                   outer = far_radius()](const Vector& at) {
      const double r = std::clamp(math::norm(math::difference(at, center)), least, outer);
      return cold + (hot - cold) * std::log(r / inner) / std::log(outer / inner);
    };
    return problem;
  }
};

}  // namespace meniscus::apps
