// The rising bubbles of Hysing et al., Int. J. Numer. Meth. Fluids 60 (2009) 1259-1288, and in
// three dimensions of Adelsberger et al., 11th World Congress on Computational Mechanics (2014).

#include <fmt/format.h>

#include <algorithm>

#include "common/study.hpp"

namespace meniscus::apps {
namespace {

struct BubbleCase {
  double density, viscosity, surface_tension;
  /// The published figures, in two dimensions and in three.
  std::array<double, 2> peak_speed;
  std::array<std::optional<double>, 2> final_height;
};

const std::array<BubbleCase, 2> bubble_cases{
    {{100, 1, 24.5, {0.2417, 0.358}, {1.0817, 1.466}},
     {1, 0.1, 1.96, {0.2502, 0.370}, {1.1377, std::nullopt}}}};

struct RisingBubble : Command {
  static constexpr const char* description =
      "A bubble rises for 3 s in a box of 1 m by 2 m, with the immiscible model. Case 1 has the "
      "density ratio 10, and case 2 the ratio 1000.";
  using Command::Command;

  const int& dimension = add_dimension_flag(flags);
  std::optional<Index>& size =
      flags.add("--size", no_count, "Nodes across the box (default 128; 80 in 3D)");
  Numbers& numbers = flags.add("--cases", Numbers{1, 2}, "The cases to run");
  double& speed = flags.add("--speed", 0.01, "sqrt(g D) in nodes a step, which sets the time step");
  double& width = flags.add("--interface-width", 3.0, "In nodes");
  const Execution& execution = app.add_execution_flags();

  ExitStatus run() override {
    if (!size) size = dimension == 2 ? 128 : 80;
    require(*size >= 16 && *size % 2 == 0, "give an even --size of 16 or more");
    require(speed >= 1e-4 && speed <= 0.05, "give a --speed from 0.0001 to 0.05");
    for (const double number : numbers) require(number == 1 || number == 2, "--cases are 1 and 2");
    app.start("bubble");
    Table cases;
    for (const double number : numbers) {
      app.progress().begin_part(cases.size(), numbers.size());
      cases.push_back(app.show(run_case(static_cast<int>(number))));
    }
    return app.finish({{"dimensions", dimension}, {"size", size}, {"cases", cases}});
  }

  /// Planes of symmetry pass through the bubble. It is the first fluid, or "liquid", since that is
  /// the one which `measure_drop` follows.
  [[nodiscard]] Problem problem_of(const BubbleCase& bubble) const {
    const double spacing = 1.0 / static_cast<double>(size.value()), corner = -spacing / 2;
    Problem problem;
    problem.domain.size = {*size / 2, 2 * *size};
    problem.domain.periodic = {};
    problem.sides = {{SidePlace::x_min, SideType::symmetry}};
    if (dimension == 3) problem.domain.size.push_back(*size / 2);
    problem.sides.push_back(
        {dimension == 2 ? SidePlace::x_max : SidePlace::z_min, SideType::symmetry});
    const Vector center{corner, 0.5 + corner, dimension == 2 ? 0 : corner};
    problem.initial.regions = {{Phase::liquid, ball(center, 0.25)}};
    problem.fluid.interface_width = width;
    problem.force.gravity = {0, -0.98};
    const double step = speed * spacing / std::sqrt(0.98 * 0.5);
    return from_si(problem, {spacing, bubble.density, 1000, bubble.viscosity, 10,
                             bubble.surface_tension, step});
  }

  Row run_case(int number) {
    const BubbleCase& bubble = bubble_cases.at(number - 1);
    Simulation simulation = app.simulate(problem_of(bubble), execution);
    const Units units = simulation.problem().units.value();
    const double first_mass = measure_drop(simulation).mass;
    Table rise;
    double peak_speed = 0, volume_error = 0;
    for (int sample = 0; sample <= 150; ++sample) {
      const double time = sample / 50.0;
      advance(app, simulation, steps_in(time, units) - simulation.step(),
              fmt::format("case {}", number), time / 3);
      const Drop drop = measure_drop(simulation);
      const double rising = drop.velocity[1] * unit_of(Quantity::velocity, units);
      rise.push_back({{"time", time},
                      {"height", (drop.center[1] + 0.5) * units.spacing},
                      {"speed", rising},
                      {"volume", drop.mass / first_mass}});
      peak_speed = std::max(peak_speed, rising);
      volume_error = std::max(volume_error, std::abs(drop.mass / first_mass - 1));
    }
    Row published{{"peak_speed", bubble.peak_speed.at(dimension - 2)}};
    if (const auto height = bubble.final_height.at(dimension - 2))
      published.push_back({"final_height", *height});
    return {{"case", number, "g"},
            {"peak_speed", peak_speed, ".4f"},
            {"final_height", column(rise, "height").back(), ".4f"},
            {"volume_error", volume_error, ".2%"},
            {"published", published, ".4f"},
            {"steps", simulation.step()},
            {"rise", app.write_csv(fmt::format("rise_{}.csv", number), rise)},
            {"fields", app.write_fields(fmt::format("bubble_{}.hdf", number), simulation)},
            parameters_of(simulation)};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::RisingBubble>("meniscus-bubble", argc, argv);
}
