#include <algorithm>

#include "common/study.hpp"

namespace meniscus::apps {
namespace {

struct Meniscus {
  /// The length of the liquid column, which is its area over the width of the slit.
  double length;
  double contact_angle;
  Index step = 0;
};

struct Imbibition : Study {
  static constexpr const char* description =
      "Liquid that a wetting slit draws in from a reservoir. Its speed is compared with Washburn's "
      "law, at the measured dynamic contact angle.";
  using Study::Study;

  Index& rows = flags.add("--width", Index{24}, "Of the slit, in nodes", at_least(16));
  Index& columns = flags.add("--length", Index{960}, "Of the slit, in nodes");
  double& contact_angle = flags.add("--contact-angle", 60.0, "Of the walls, in degrees",
                                    between(10, 80, "so that the slit draws liquid in"));

  [[nodiscard]] double width() const { return static_cast<double>(rows); }
  [[nodiscard]] double length() const { return static_cast<double>(columns); }

  ExitStatus run() override {
    require(columns / 36 >= rows, "--length is {}: give 36 times --width, or more", columns);
    app.start("washburn");
    Simulation simulation = simulate(problem());
    const std::vector<Meniscus> menisci = follow(simulation);
    app.write_fields("fields.hdf", simulation);

    // The law neglects the flow near the meniscus, which is worth about half a width of the column.
    // It is therefore judged on long columns only.
    const double shortest = 15 * width();
    Table history;
    double error = 0;
    for (std::size_t i = 1; i < menisci.size(); ++i) {
      const Meniscus &before = menisci[i - 1], &after = menisci[i];
      const Meniscus middle{(before.length + after.length) / 2,
                            (before.contact_angle + after.contact_angle) / 2};
      const double speed =
          (after.length - before.length) / static_cast<double>(after.step - before.step);
      const double theory = speed_of(simulation.properties(), middle);
      history.push_back({{"step", after.step},
                         {"length", middle.length},
                         {"contact_angle", middle.contact_angle},
                         {"speed", speed},
                         {"theory", theory}});
      const double deviation = speed / theory - 1;
      if (middle.length >= shortest && std::abs(deviation) > std::abs(error)) error = deviation;
    }
    app.write_csv("column.csv", history);
    return app.finish(
        app.show({{"width", rows},
                  {"length", columns},
                  {"contact_angle", contact_angle, "g"},
                  {"dynamic_contact_angle", column(history, "contact_angle").back(), ".1f"},
                  {"shortest_column", shortest, ".0f"},
                  {"error", error, "+.2f%"},
                  {"steps", simulation.step()},
                  parameters_of(simulation)}));
  }

  [[nodiscard]] Problem problem() const {
    Problem problem = given.van_der_waals(0.42, 0.8, {Source::invariant});
    problem.fluid.interface_width = 5;
    problem.domain.size = {columns, rows};
    problem.domain.periodic = {false, false, false};
    problem.domain.wall.contact_angle = contact_angle;
    problem.initial.regions = {{Phase::liquid, half_space({2 * width(), 0}, {1, 0})}};
    problem.sides = {{SidePlace::x_min, SideType::pressure},
                     {SidePlace::x_max, SideType::pressure}};
    for (Side& side : problem.sides) side.gauge_pressure = 0;
    problem.sides[0].phase = Phase::liquid;
    return problem;
  }

  /// The angle is that at which a circle through the meniscus meets the walls.
  [[nodiscard]] Meniscus measure(const Simulation& simulation) const {
    const Coexistence phases = phases_of(simulation);
    const double excess = statistics(simulation).mass / width() - phases.gas_density * length();
    const Sphere circle = fit_sphere(simulation, [&](const Vector& x) {
      return std::abs(x[1] - (width() - 1) / 2) < width() / 2 - 2;
    });
    const double cosine = std::min(1.0, width() / (2 * circle.radius));
    return {excess / (phases.liquid_density - phases.gas_density),
            std::acos(cosine) * 180 / math::pi, simulation.step()};
  }

  /// Returns the speed that the law gives for a meniscus.
  [[nodiscard]] double speed_of(const Properties& properties, const Meniscus& meniscus) const {
    const TwoPhaseProperties phases = two_phase_of(properties);
    const auto viscosity = [&](double rho) { return rho * properties.viscosity_at(rho); };
    const double friction = viscosity(phases.lattice.liquid_density) * meniscus.length +
                            viscosity(phases.lattice.gas_density) * (length() - meniscus.length);
    return phases.surface_tension * width() * std::cos(meniscus.contact_angle * math::pi / 180) /
           (6 * friction);
  }

  /// Samples the meniscus about once for each width that it moves, until the slit is half full.
  /// Beyond that, much vapour flows back from the outlet and condenses on the meniscus.
  std::vector<Meniscus> follow(Simulation& simulation) {
    std::vector<Meniscus> menisci;
    for (double filled = 2 * width(); filled < length() / 2; filled = menisci.back().length) {
      const double speed = speed_of(simulation.properties(), {filled, contact_angle});
      advance(app, simulation, 2 * std::lround(width() / speed / 2),
              fmt::format("column of {:.0f} nodes", filled), std::pow(2 * filled / length(), 2));
      menisci.push_back(measure(simulation));
      if (menisci.back().length < filled + width() / 20)
        throw RunError("the meniscus has stopped: lower --contact-angle, or raise --width");
    }
    return menisci;
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Imbibition>("meniscus-washburn", argc, argv);
}
