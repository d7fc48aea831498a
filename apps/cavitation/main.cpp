// A vapour bubble that grows or collapses when the pressure far from it changes.

#include <algorithm>

#include "cavitation/rayleigh_plesset.hpp"
#include "common/settling.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

/// For a bubble at its centre, a square acts as a circle of its conformal radius, which is this
/// many times half its side.
constexpr double conformal_radius = 1.0787;

/// Returns the density of the liquid at a pressure near saturation, by the secant method.
double liquid_density_at(const Properties& properties, double pressure) {
  double density = properties.two_phase.value().lattice.liquid_density;
  for (int i = 0; i < 20; ++i) {
    const double slope =
        (properties.pressure(density + 1e-6) - properties.pressure(density)) / 1e-6;
    density -= (properties.pressure(density) - pressure) / slope;
  }
  return density;
}

class Cavitation {
 public:
  explicit Cavitation(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.option("--radius", radius_, "Of the bubble at the start");
    flags.option("--half-side", half_side_, "The distance from the bubble's centre to the sides");
    flags.option(
        "--pressure-changes", changes_,
        "One bubble for each, in units of its Laplace pressure; it grows if this is negative");
  }

  ExitStatus run() {
    if (!(radius_ >= 20 && 3 * radius_ <= static_cast<double>(half_side_))) {
      throw InputError(fmt::format(
          "--radius is {}: give 20 or more, and at most a third of --half-side, which is {}",
          radius_, half_side_));
    }
    if (std::any_of(changes_.begin(), changes_.end(), [](double x) { return std::abs(x) < 0.05; }))
      throw InputError(
          "--pressure-changes has one near 0, at which the bubble rests: give 0.05 or more either "
          "way");
    app_.start("cavitation");
    Json cases = Json::array();
    for (const double change : changes_) cases.push_back(run_bubble(change, cases.size()));
    app_.write_summary({{"radius", radius_}, {"half_side", half_side_}, {"cases", cases}});
    return done;
  }

 private:
  /// A quarter of the square, between two symmetry sides and two walls.
  [[nodiscard]] Problem closed_problem() const {
    Problem problem;
    problem.domain.size = {half_side_, half_side_};
    problem.domain.periodic = {false, false, false};
    problem.fluid.reduced_temperature = 0.5;
    problem.fluid.interface_width = 4;
    problem.fluid.tau = 1;
    problem.scheme.source = Source::invariant;
    given_.apply_to(problem);
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    const TwoPhaseProperties& phases = two_phase_of(properties, "a bubble");
    problem.initial.fill =
        liquid_density_at(properties, phases.lattice.pressure - phases.surface_tension / radius_);
    problem.initial.regions = {{Phase::gas, ball({-0.5, -0.5}, radius_)}};
    problem.sides = {{SidePlace::x_max},
                     {SidePlace::y_max},
                     {SidePlace::x_min, SideType::symmetry},
                     {SidePlace::y_min, SideType::symmetry}};
    return problem;
  }

  /// Lets the bubble come to rest between the walls, and measures what the equation needs.
  RayleighPlesset settle_bubble(Simulation& simulation, double change) {
    SteadyStateOptions options;
    options.tolerance = 1e-6;
    options.interval = 500;
    options.warm_up = 2000;
    settle(app_, simulation, options, {"settling"});
    const Properties& properties = simulation.properties();
    const std::vector<NodeState> states = states_at(simulation, {{0, 0}, {half_side_ - 1, 0}});
    const double liquid = states[1].density;
    const double laplace = properties.pressure(states[0].density) - properties.pressure(liquid);
    const double radius = radius_of(simulation);
    const auto difference = [=](double time) { return laplace * (1 - change * ramp(time)); };
    return {liquid,           liquid * properties.viscosity,
            laplace * radius, conformal_radius * static_cast<double>(half_side_),
            difference,       radius};
  }

  /// The pressure changes smoothly, over about one period of the slowest sound wave.
  [[nodiscard]] double ramp(double time) const {
    const double t = std::min(1.0, time / (10 * static_cast<double>(half_side_)));
    return t * t * (3 - 2 * t);
  }

  /// Returns where the density passes the mean of the phases, averaged over an axis and the
  /// diagonal.
  [[nodiscard]] double radius_of(const Simulation& simulation) const {
    const Coexistence& phases = simulation.properties().two_phase.value().lattice;
    const double middle = (phases.gas_density + phases.liquid_density) / 2;
    double sum = 0;
    for (const Index slope : {0, 1}) {
      std::vector<Coordinates> nodes(half_side_);
      for (Index x = 0; x < half_side_; ++x) nodes[x] = {x, slope * x};
      const std::vector<NodeState> line = states_at(simulation, nodes);
      const auto outside = std::find_if(
          line.begin(), line.end(), [&](const NodeState& node) { return node.density > middle; });
      if (outside == line.begin() || outside == line.end()) return 0;
      const double x = static_cast<double>(outside - line.begin()) -
                       (outside->density - middle) / (outside->density - (outside - 1)->density);
      sum += std::hypot(x + 0.5, static_cast<double>(slope) * x + 0.5);
    }
    return sum / 2;
  }

  /// The bubble is followed until it is too small to resolve, or feels the corners of the square.
  Json run_bubble(double change, std::size_t index) {
    constexpr Index interval = 20;
    const std::string name = change < 0 ? "growth" : "collapse";
    Simulation simulation = app_.simulate(closed_problem(), given_.execution);
    const double smallest = 3 * simulation.properties().two_phase.value().interface_width;
    const double largest = static_cast<double>(half_side_) / 2;
    RayleighPlesset theory = settle_bubble(simulation, change);
    const double vapour =
        simulation.properties().pressure(theory.density) + theory.pressure_difference(0);
    set_step(simulation, 0);
    std::vector<double> steps, radii, expected;
    double error = 0;
    for (double radius = radius_of(simulation);
         std::min(radius, theory.radius) > smallest && std::max(radius, theory.radius) < largest;
         radius = radius_of(simulation)) {
      steps.push_back(static_cast<double>(simulation.step()));
      radii.push_back(radius);
      expected.push_back(theory.radius);
      if (std::abs(radius / theory.radius - 1) > std::abs(error))
        error = radius / theory.radius - 1;
      for (const std::size_t far : {0, 1}) {
        Side side{simulation.problem().sides[far].at, SideType::pressure};
        side.pressure = vapour - theory.pressure_difference(theory.now + interval / 2.0);
        simulation.set_side(far, side);
      }
      simulation.advance(interval);
      for (Index i = 0; i < interval; ++i) theory.step();
      app_.progress().count(interval, simulation.fluid_nodes());
      app_.progress().show(fmt::format("{}: radius {:.1f}", name, radius), std::nullopt);
    }
    if (radii.empty())
      throw RunError("the bubble is not resolved, since its interface is too wide: raise --radius");
    const std::string file = fmt::format("radius_{}.csv", index + 1);
    app_.write_csv(file, {{"step", steps}, {"radius", radii}, {"theory", expected}});
    app_.report(fmt::format(
        "{:8}  radius {:.0f} to {:.0f} in {:.0f} steps, at most {:+.2f}% from Rayleigh and Plesset",
        name, radii.front(), radii.back(), steps.back(), 100 * error));
    return {{"name", name},
            {"pressure_change", change},
            {"last_radius", radii.back()},
            {"error", error},
            {"table", file},
            {"parameters", describe(simulation)}};
  }

  App& app_;
  ValidationFlags given_;
  double radius_ = 60;
  Index half_side_ = 240;
  std::vector<double> changes_{-1, 1};
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-cavitation",
      "A vapour bubble that grows, and one that collapses, when the pressure of "
      "the sides changes. The radius is compared with the Rayleigh-Plesset equation.");
  meniscus::apps::Cavitation cavitation(app);
  return app.run(argc, argv, [&] { return cavitation.run(); });
}
