// Steady flow past a cylinder in a channel: case 2D-1 of Schaefer and Turek (1996).

#include "common/study.hpp"

namespace meniscus::apps {
namespace {

constexpr double reynolds_number = 20;
/// The benchmark's mean inflow, at the density 1. Its pressure difference is in these units.
constexpr double published_speed = 0.2;
constexpr double published_drag = 5.5795;
constexpr double published_lift = 0.010619;
constexpr double published_pressure_difference = 0.11752;

struct CylinderFlow : Command {
  static constexpr const char* description =
      "Steady flow of one phase past a cylinder in a channel, at a Reynolds number of 20: the "
      "drag, the lift and the pressure difference.";
  using Command::Command;

  Index& nodes =
      flags.add("--diameter", Index{20}, "Of the cylinder, in nodes; a multiple of 10",
                {[](double d) { return d >= 10 && d <= 1e4 && std::fmod(d, 10) == 0; },
                 "a multiple of 10 up to 10000, so that the channel is whole nodes wide"});
  double& speed =
      flags.add("--speed", 0.015, "The mean inflow, from which the viscosity follows", above(0));
  Source& source =
      flags.add("--scheme", Source::improved, source_names(), "The third-order source term");
  const Execution& execution = app.add_execution_flags();
  SteadyStateOptions& steady = add_steady_state_flags(flags, flow_search(1e-8, 2'000'000));

  ExitStatus run() override {
    app.start("cylinder");
    Simulation simulation = app.simulate(problem(), execution);
    settle(app, simulation, steady, "cylinder");
    app.write_fields("fields.hdf", simulation);

    // The fluid is slightly compressible, so the density is taken from the mass flux.
    const double density = side_flows(simulation)[0].mass_flux / (speed * 4.1 * diameter());
    const double dynamic_pressure = density * speed * speed / 2;
    const Vector coefficients =
        math::scaled(solid_loads(simulation)[0].force, 1 / (dynamic_pressure * diameter()));
    const double difference =
        (surface_pressure(simulation, -1) - surface_pressure(simulation, 1)) / dynamic_pressure;
    return app.finish(
        {{"diameter", nodes},
         {"speed", speed},
         {"reynolds_number", reynolds_number},
         {"steps", simulation.step()},
         compared("drag", coefficients[0], published_drag),
         compared("lift", coefficients[1], published_lift),
         compared("pressure_difference", difference * published_speed * published_speed / 2,
                  published_pressure_difference),
         parameters_of(simulation)});
  }

  [[nodiscard]] double diameter() const { return static_cast<double>(nodes); }

  [[nodiscard]] Problem problem() const {
    Problem problem;
    problem.domain.size = {22 * nodes, 41 * nodes / 10};
    problem.domain.periodic = {false, false, false};
    // This fluid has one phase, and a speed of sound of 0.49.
    problem.fluid.reduced_temperature = 1.5;
    problem.fluid.scale = 0.35;
    problem.fluid.tau = 0.5 + 3 * speed * diameter() / reynolds_number;
    problem.scheme.source = source;
    problem.initial.fill = 1.0;
    const double center = 2 * diameter() - 0.5;
    problem.solids = {{ball({center, center}, diameter() / 2), {}, "cylinder"}};
    Side inlet{SidePlace::x_min, SideType::velocity, {1.5 * speed}, InletProfile::parabolic};
    inlet.ramp_steps = 200 * nodes;
    problem.sides = {inlet, {SidePlace::x_max, SideType::outflow}};
    return problem;
  }

  /// Extrapolates the pressure to the front (-1) or the back (+1) of the cylinder, by a parabola
  /// through the nodes at 1.5, 2.5 and 3.5. The nodes next to the wall are left out, since wetting
  /// acts on them. The centre line runs between two rows.
  [[nodiscard]] double surface_pressure(const Simulation& simulation, Index end) const {
    Index x = end > 0 ? 5 * nodes / 2 : 3 * nodes / 2 - 1;
    double pressure = 0;
    for (const double weight : {35.0 / 8, -21.0 / 4, 15.0 / 8}) {
      x += end;
      for (const NodeState& node : states_at(simulation, {{x, 2 * nodes - 1}, {x, 2 * nodes}}))
        pressure += weight * simulation.properties().pressure(node.density) / 2;
    }
    return pressure;
  }

  Cell compared(const std::string& name, double value, double published) {
    const Row row{{"value", value, ".5f"},
                  {"published", published, ".5f"},
                  {"error", value / published - 1, "+.2f%"}};
    app.show(Row{{"quantity", name, "19"}} + row);
    return {name, row};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::CylinderFlow>("meniscus-cylinder", argc, argv);
}
