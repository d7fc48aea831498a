// Coexistence curves from oblique Poiseuille flow: the paper's Figure 5.

#include "common/channel.hpp"
#include "common/settling.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

// The default sweep leaves out temperatures with a higher density ratio than this, because the
// paper's interface is too thin for them.
constexpr double highest_density_ratio = 250;
constexpr double peak_speed = 0.02;

Fluid fluid_at(double reduced_temperature) {
  Fluid fluid;
  fluid.reduced_temperature = reduced_temperature;
  return fluid;
}

class CoexistenceCurves {
 public:
  explicit CoexistenceCurves(App& app) : app_(app), given_(app) {
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    std::vector<double> epsilons{0, 1, 2};
    if (given_.epsilon || given_.source == Source::none) epsilons = {given_.epsilon.value_or(0)};
    std::vector<Problem> problems;
    for (const double epsilon : epsilons) {
      for (const double temperature : temperatures(epsilon)) {
        for (const Source source : given_.sources()) {
          Problem& problem = problems.emplace_back();
          problem.scheme = {source, epsilon};
          problem.fluid.reduced_temperature = temperature;
          problem.fluid.tau = 1.5;
          given_.apply_to(problem);
        }
      }
    }
    if (problems.empty()) throw InputError("no two phases coexist at this --epsilon: give 0 to 2");
    app_.start("coexistence");
    Json cases = Json::array();
    for (Problem& problem : problems)
      cases.push_back(run_case(problem, cases.size(), problems.size()));
    Json stability = Json::array();
    for (const double epsilon : epsilons) {
      stability.push_back({{"epsilon", epsilon}, {"points", curve(epsilon)}});
    }
    app_.write_summary(
        {{"cases", cases}, {"maxwell", curve(std::nullopt)}, {"mechanical_stability", stability}});
    return done;
  }

 private:
  [[nodiscard]] std::vector<double> temperatures(double epsilon) const {
    if (given_.reduced_temperature) return {*given_.reduced_temperature};
    std::vector<double> found;
    for (int percent = 95; percent >= 40; percent -= 5) {
      const auto phases = continuum_coexistence(fluid_at(percent / 100.0), epsilon);
      if (!phases || phases->liquid_density > highest_density_ratio * phases->gas_density) break;
      found.push_back(percent / 100.0);
    }
    return found;
  }

  /// Returns the coexistence curve from the mechanical stability condition or, if no epsilon is
  /// given, from the Maxwell construction.
  static Json curve(std::optional<double> epsilon) {
    Json points = Json::array();
    for (int permille = 999; permille >= 400; permille -= permille > 990 ? 3 : 10) {
      const Fluid fluid = fluid_at(permille / 1000.0);
      const auto phases =
          epsilon ? continuum_coexistence(fluid, *epsilon) : maxwell_coexistence(fluid);
      if (!phases) break;
      points.push_back(describe(*phases));
      points.back()["reduced_temperature"] = permille / 1000.0;
    }
    return points;
  }

  Json run_case(Problem& problem, std::size_t index, std::size_t count) {
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    const Coexistence expected = two_phase_of(properties, "the channel").lattice;
    Channel channel;
    channel.orient(Orientation::oblique);
    const auto fluidity = [&](double rho) { return 1 / (rho * properties.viscosity_at(rho)); };
    channel.force = peak_speed * 32 / (channel.width * channel.width) /
                    (3 * fluidity(expected.gas_density) + fluidity(expected.liquid_density));
    channel.build(problem);
    Simulation simulation = app_.simulate(problem, given_.execution);
    const std::string scheme = name_of(problem.scheme.source, source_names());
    const double epsilon = properties.scheme.epsilon.value();
    const double temperature = properties.fluid.reduced_temperature.value();
    const std::string name =
        fmt::format("epsilon {:g}, Tr {:.2f}, {}", epsilon, temperature, scheme);
    const Index steps = settle(app_, simulation, steady_, {name, index, count});

    const ChannelProfile profile = profile_of(channel, simulation, app_.job());
    const TwoPhaseProperties& theory = properties.two_phase.value();
    app_.report(fmt::format("{:28}  gas {:.6f}  liquid {:.6f}  (Maxwell {:.6f}, {:.6f})", name,
                            profile.gas_density, profile.liquid_density, theory.maxwell.gas_density,
                            theory.maxwell.liquid_density));
    return {{"scheme", scheme},
            {"epsilon", epsilon},
            {"reduced_temperature", temperature},
            {"gas_density", profile.gas_density},
            {"liquid_density", profile.liquid_density},
            {"maxwell", describe(theory.maxwell)},
            {"mechanical_stability", theory.continuum ? describe(*theory.continuum) : Json()},
            {"steps", steps},
            {"parameters", describe(simulation)}};
  }

  App& app_;
  ValidationFlags given_;
  SteadyStateOptions steady_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-coexistence",
      "The densities that coexist in oblique Poiseuille flow, for both schemes, "
      "epsilon 0, 1 and 2 and a range of temperatures, unless flags select fewer.");
  meniscus::apps::CoexistenceCurves curves(app);
  return app.run(argc, argv, [&] { return curves.run(); });
}
