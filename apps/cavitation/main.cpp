#include <algorithm>

#include "cavitation/rayleigh_plesset.hpp"
#include "common/measurements.hpp"
#include "common/study.hpp"

namespace meniscus::apps {
namespace {

/// For a bubble at its centre, a square acts as a circle of its conformal radius, which is this
/// many times half its side.
constexpr double conformal_radius = 1.0787;

/// Returns the density of the liquid at a pressure near saturation, by the secant method.
double liquid_density_at(const Properties& properties, double pressure) {
  double density = two_phase_of(properties).lattice.liquid_density;
  for (int i = 0; i < 20; ++i) {
    const double slope =
        (properties.pressure(density + 1e-6) - properties.pressure(density)) / 1e-6;
    density -= (properties.pressure(density) - pressure) / slope;
  }
  return density;
}

struct Cavitation : Study {
  static constexpr const char* description =
      "A vapour bubble that grows, and one that collapses, when the pressure of the sides changes. "
      "The radius is compared with the Rayleigh-Plesset equation.";
  using Study::Study;

  double& first_radius = flags.add("--radius", 60.0, "Of the bubble at the start", at_least(20));
  Index& half_side = flags.add("--half-side", Index{240}, "From the bubble's centre to the sides");
  Numbers& changes = flags.add(
      "--pressure-changes", Numbers{-1, 1},
      "One bubble for each, in units of its Laplace pressure; it grows if this is negative",
      {[](double x) { return std::abs(x) >= 0.05; },
       "0.05 or more either way, or the bubble rests"});

  ExitStatus run() override {
    require(3 * first_radius <= static_cast<double>(half_side),
            "--radius is {}: give at most a third of --half-side, which is {}", first_radius,
            half_side);
    app.start("cavitation");
    return app.finish({{"radius", first_radius},
                       {"half_side", half_side},
                       {"cases", sweep(changes, &Cavitation::run_bubble)}});
  }

  /// A quarter of the square, between two symmetry sides and two walls.
  [[nodiscard]] Problem closed_problem() const {
    Problem problem = given.van_der_waals(0.5, 1, {Source::invariant});
    problem.fluid.interface_width = 4;
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    const TwoPhaseProperties phases = two_phase_of(properties, "a bubble");
    const double laplace = phases.surface_tension / first_radius;
    problem.initial.fill = liquid_density_at(properties, phases.lattice.pressure - laplace);
    const Vector corner = surround_corner(problem, 2, half_side, {SidePlace::x_max});
    problem.initial.regions = {{Phase::gas, ball(corner, first_radius)}};
    return problem;
  }

  /// Lets the bubble come to rest between the walls, and measures what the equation needs.
  RayleighPlesset settle_bubble(Simulation& simulation, double change) {
    settle(app, simulation, drop_search(1e-6), "settling");
    const Properties& properties = simulation.properties();
    const std::vector<NodeState> ray = ray_of(simulation);
    const double liquid = ray.back().density;
    const double laplace = properties.pressure(ray[0].density) - properties.pressure(liquid);
    const double radius = radius_at(simulation, middle_density(phases_of(simulation)));
    // The pressure changes smoothly, over about one period of the slowest sound wave.
    const auto difference = [=, period = 10 * static_cast<double>(half_side)](double time) {
      const double t = std::min(1.0, time / period);
      return laplace * (1 - change * (t * t * (3 - 2 * t)));
    };
    return {liquid,           liquid * properties.viscosity,
            laplace * radius, conformal_radius * static_cast<double>(half_side),
            difference,       radius};
  }

  /// The bubble is followed until it is too small to resolve, or feels the corners of the square.
  Row run_bubble(double change) {
    constexpr Index interval = 20;
    const std::string name = change < 0 ? "growth" : "collapse";
    Simulation simulation = simulate(closed_problem());
    const double smallest = 3 * two_phase_of(simulation.properties()).interface_width;
    const double largest = static_cast<double>(half_side) / 2;
    RayleighPlesset theory = settle_bubble(simulation, change);
    const double vapour =
        simulation.properties().pressure(theory.density) + theory.pressure_difference(0);
    set_step(simulation, 0);
    Table history;
    double error = 0;
    for (double radius = theory.radius;
         std::min(radius, theory.radius) > smallest && std::max(radius, theory.radius) < largest;
         radius = radius_at(simulation, middle_density(phases_of(simulation)))) {
      history.push_back(
          {{"step", simulation.step()}, {"radius", radius}, {"theory", theory.radius}});
      if (std::abs(radius / theory.radius - 1) > std::abs(error))
        error = radius / theory.radius - 1;
      for (const std::size_t far : {0, 1}) {
        Side side{simulation.problem().sides[far].at, SideType::pressure};
        side.pressure = vapour - theory.pressure_difference(theory.now + interval / 2.0);
        simulation.set_side(far, side);
      }
      advance(app, simulation, interval, fmt::format("{}: radius {:.1f}", name, radius));
      for (Index i = 0; i < interval; ++i) theory.step();
    }
    if (history.empty())
      throw RunError("the bubble is not resolved, since its interface is too wide: raise --radius");
    return {{"name", name, "8"},
            {"pressure_change", change, "g"},
            {"last_radius", column(history, "radius").back(), ".0f"},
            {"error", error, "+.2f%"},
            {"table", app.write_csv(fmt::format("radius_{}.csv", case_number), history)},
            parameters_of(simulation)};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Cavitation>("meniscus-cavitation", argc, argv);
}
