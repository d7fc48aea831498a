// Steady flow past a cylinder in a channel: case 2D-1 of Schaefer and Turek (1996).

#include "common/settling.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

constexpr double reynolds_number = 20;
/// The benchmark's mean inflow, at the density 1. Its pressure difference is in these units.
constexpr double published_speed = 0.2;
constexpr double published_drag = 5.5795;
constexpr double published_lift = 0.010619;
constexpr double published_pressure_difference = 0.11752;

class CylinderFlow {
 public:
  explicit CylinderFlow(App& app) : app_(app) {
    CommandLine& flags = app.flags();
    flags.option("--diameter", diameter_, "Of the cylinder, in nodes; a multiple of 10");
    flags.option("--speed", speed_, "The mean inflow, from which the viscosity follows");
    flags.choice("--scheme", source_, source_names(), "The third-order source term");
    app.add_execution_flags(execution_);
    steady_.tolerance = 1e-8;
    steady_.max_steps = 2'000'000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    if (diameter_ < 10 || diameter_ % 10 != 0 || diameter_ > 10'000) {
      throw InputError(
          fmt::format("--diameter is {}: give a multiple of 10 up to 10000, so that the channel is "
                      "whole nodes wide",
                      diameter_));
    }
    if (!(speed_ > 0)) throw InputError(fmt::format("--speed is {}: give one above 0", speed_));
    app_.start("cylinder");
    Simulation simulation = app_.simulate(problem(), execution_);
    const Index steps = settle(app_, simulation, steady_, {"cylinder"});
    write_fields(simulation, app_.result("fields.hdf"));

    // The fluid is slightly compressible, so the density is taken from the mass flux.
    const double density = side_flows(simulation)[0].mass_flux / (speed_ * 4.1 * diameter());
    const double dynamic_pressure = density * speed_ * speed_ / 2;
    const Vector coefficients =
        math::scaled(solid_loads(simulation)[0].force, 1 / (dynamic_pressure * diameter()));
    const double difference =
        (surface_pressure(simulation, -1) - surface_pressure(simulation, 1)) / dynamic_pressure;
    app_.write_summary(
        {{"diameter", diameter_},
         {"speed", speed_},
         {"reynolds_number", reynolds_number},
         {"steps", steps},
         {"drag", compared("drag coefficient", coefficients[0], published_drag)},
         {"lift", compared("lift coefficient", coefficients[1], published_lift)},
         {"pressure_difference",
          compared("pressure difference", difference * published_speed * published_speed / 2,
                   published_pressure_difference)},
         {"parameters", describe(simulation)}});
    return done;
  }

 private:
  [[nodiscard]] double diameter() const { return static_cast<double>(diameter_); }

  [[nodiscard]] Problem problem() const {
    Problem problem;
    problem.domain.size = {22 * diameter_, 41 * diameter_ / 10};
    problem.domain.periodic = {false, false, false};
    // This fluid has one phase, and a speed of sound of 0.49.
    problem.fluid.reduced_temperature = 1.5;
    problem.fluid.scale = 0.35;
    problem.fluid.tau = 0.5 + 3 * speed_ * diameter() / reynolds_number;
    problem.scheme.source = source_;
    problem.initial.fill = 1.0;
    const double center = 2 * diameter() - 0.5;
    problem.solids = {{ball({center, center}, diameter() / 2), {}, "cylinder"}};
    Side inlet{SidePlace::x_min, SideType::velocity, {1.5 * speed_}, InletProfile::parabolic};
    inlet.ramp_steps = 200 * diameter_;
    problem.sides = {inlet, {SidePlace::x_max, SideType::outflow}};
    return problem;
  }

  /// Extrapolates the pressure to the front (-1) or the back (+1) of the cylinder. The centre line
  /// runs between two rows. The nodes next to the wall are left out, since wetting acts on them.
  [[nodiscard]] double surface_pressure(const Simulation& simulation, Index end) const {
    constexpr std::array weights{35.0 / 8, -21.0 / 4,
                                 15.0 / 8};  // a parabola through 1.5, 2.5, 3.5
    const Index next_to_wall = end > 0 ? 5 * diameter_ / 2 : 3 * diameter_ / 2 - 1;
    double pressure = 0;
    Index x = next_to_wall;
    for (const double weight : weights) {
      x += end;
      for (const NodeState& node :
           states_at(simulation, {{x, 2 * diameter_ - 1}, {x, 2 * diameter_}}))
        pressure += weight * simulation.properties().pressure(node.density) / 2;
    }
    return pressure;
  }

  Json compared(const std::string& name, double value, double published) {
    const double error = value / published - 1;
    app_.report(fmt::format("{:19}  {:8.5f}  published {:8.5f}  error {:+.2f}%", name, value,
                            published, 100 * error));
    return {{"value", value}, {"published", published}, {"error", error}};
  }

  App& app_;
  Index diameter_ = 20;
  double speed_ = 0.015;
  Source source_ = Source::improved;
  Execution execution_;
  SteadyStateOptions steady_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app("meniscus-cylinder",
                          "Steady flow of one phase past a cylinder in a channel, at a Reynolds "
                          "number of 20: the drag, the lift and the pressure difference.");
  meniscus::apps::CylinderFlow flow(app);
  return app.run(argc, argv, [&] { return flow.run(); });
}
