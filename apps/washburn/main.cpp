// Liquid that a wetting slit draws in from a reservoir, against Washburn's law.

#include <algorithm>

#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

struct Meniscus {
  /// The length of the liquid column, which is its area over the width of the slit.
  double length;
  double contact_angle;
};

class Imbibition {
 public:
  explicit Imbibition(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.option("--width", width_, "Of the slit, in nodes");
    flags.option("--length", length_, "Of the slit, in nodes");
    flags.option("--contact-angle", contact_angle_, "Of the walls, in degrees");
  }

  ExitStatus run() {
    if (width_ < 16 || length_ / 36 < width_) {
      throw InputError(
          fmt::format("the slit is {} by {} nodes: give a --width of 16 or more, and a --length of "
                      "36 widths or more",
                      length_, width_));
    }
    if (!(contact_angle_ <= 80)) {
      throw InputError(
          fmt::format("--contact-angle is {}: give 80 or less, so that the slit draws liquid in",
                      contact_angle_));
    }
    app_.start("washburn");
    Simulation simulation = app_.simulate(problem(), given_.execution);
    follow(simulation);
    write_fields(simulation, app_.result("fields.hdf"));
    compare(simulation);
    return done;
  }

 private:
  [[nodiscard]] double width() const { return static_cast<double>(width_); }
  [[nodiscard]] double length() const { return static_cast<double>(length_); }

  [[nodiscard]] Problem problem() const {
    Problem problem;
    problem.domain.size = {length_, width_};
    problem.domain.periodic = {false, false, false};
    problem.domain.wall.contact_angle = contact_angle_;
    problem.fluid.reduced_temperature = 0.42;
    problem.fluid.interface_width = 5;
    problem.fluid.tau = 0.8;
    problem.scheme.source = Source::invariant;
    given_.apply_to(problem);
    problem.initial.regions = {{Phase::liquid, half_space({2 * width(), 0}, {1, 0})}};
    Side reservoir{SidePlace::x_min, SideType::pressure};
    reservoir.gauge_pressure = 0;
    Side outlet = reservoir;
    reservoir.phase = Phase::liquid;
    outlet.at = SidePlace::x_max;
    problem.sides = {reservoir, outlet};
    return problem;
  }

  /// The angle is that at which a circle through the meniscus meets the walls.
  [[nodiscard]] Meniscus measure(const Simulation& simulation) const {
    const Coexistence& phases = simulation.properties().two_phase.value().lattice;
    const double excess = statistics(simulation).mass / width() - phases.gas_density * length();
    const Sphere circle = fit_sphere(simulation, [&](const Vector& x) {
      return std::abs(x[1] - (width() - 1) / 2) < width() / 2 - 2;
    });
    const double cosine = std::min(1.0, width() / (2 * circle.radius));
    return {excess / (phases.liquid_density - phases.gas_density),
            std::acos(cosine) * 180 / math::pi};
  }

  /// Returns the speed that the law gives for a meniscus.
  [[nodiscard]] double speed_of(const Properties& properties, const Meniscus& meniscus) const {
    const TwoPhaseProperties& phases = properties.two_phase.value();
    const auto viscosity = [&](double density) {
      return density * properties.viscosity_at(density);
    };
    const double friction = viscosity(phases.lattice.liquid_density) * meniscus.length +
                            viscosity(phases.lattice.gas_density) * (length() - meniscus.length);
    return phases.surface_tension * width() * std::cos(meniscus.contact_angle * math::pi / 180) /
           (6 * friction);
  }

  /// Samples the meniscus about once for each width that it moves, until the slit is half full.
  /// Beyond that, much vapour flows back from the outlet and condenses on the meniscus.
  void follow(Simulation& simulation) {
    for (double filled = 2 * width(); filled < length() / 2;) {
      const double speed = speed_of(simulation.properties(), {filled, contact_angle_});
      const Index steps = 2 * std::lround(width() / speed / 2);
      simulation.advance(steps);
      const Meniscus now = measure(simulation);
      if (now.length < filled + width() / 20)
        throw RunError("the meniscus has stopped: lower --contact-angle, or raise --width");
      filled = now.length;
      steps_.push_back(static_cast<double>(simulation.step()));
      menisci_.push_back(now);
      app_.progress().count(steps, simulation.fluid_nodes());
      app_.progress().show(fmt::format("column of {:.0f} nodes", filled),
                           std::pow(2 * filled / length(), 2));
    }
  }

  /// The law neglects the flow near the meniscus, which is worth about half a width of the column.
  /// It is therefore judged on long columns only.
  void compare(const Simulation& simulation) {
    const double shortest = 15 * width();
    std::vector<double> lengths, angles, speeds, theory;
    double error = 0;
    for (std::size_t i = 1; i < menisci_.size(); ++i) {
      const Meniscus middle{(menisci_[i - 1].length + menisci_[i].length) / 2,
                            (menisci_[i - 1].contact_angle + menisci_[i].contact_angle) / 2};
      lengths.push_back(middle.length);
      angles.push_back(middle.contact_angle);
      speeds.push_back((menisci_[i].length - menisci_[i - 1].length) / (steps_[i] - steps_[i - 1]));
      theory.push_back(speed_of(simulation.properties(), middle));
      const double deviation = speeds.back() / theory.back() - 1;
      if (middle.length >= shortest && std::abs(deviation) > std::abs(error)) error = deviation;
    }
    app_.write_csv("column.csv", {{"step", {steps_.begin() + 1, steps_.end()}},
                                  {"length", lengths},
                                  {"contact_angle", angles},
                                  {"speed", speeds},
                                  {"theory", theory}});
    app_.report(
        fmt::format("dynamic contact angle {:.1f} degrees; from a length of {:.0f}, the speed "
                    "departs from Washburn's law by at most {:+.2f}%",
                    angles.back(), shortest, 100 * error));
    app_.write_summary({{"width", width_},
                        {"length", length_},
                        {"contact_angle", contact_angle_},
                        {"dynamic_contact_angle", angles.back()},
                        {"shortest_column", shortest},
                        {"error", error},
                        {"steps", simulation.step()},
                        {"parameters", describe(simulation)}});
  }

  App& app_;
  ValidationFlags given_;
  Index width_ = 24;
  Index length_ = 960;
  double contact_angle_ = 60;
  std::vector<double> steps_;
  std::vector<Meniscus> menisci_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app("meniscus-washburn",
                          "Liquid that a wetting slit draws in from a reservoir. Its speed is "
                          "compared with Washburn's law, at the measured dynamic contact angle.");
  meniscus::apps::Imbibition imbibition(app);
  return app.run(argc, argv, [&] { return imbibition.run(); });
}
