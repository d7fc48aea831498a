// Coexistence curves from oblique Poiseuille flow: the paper's Figure 5.

#include "common/channel.hpp"
#include "common/study.hpp"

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

/// Returns the coexistence curve from the mechanical stability condition or, if no epsilon is
/// given, from the Maxwell construction.
Table curve(std::optional<double> epsilon) {
  Table points;
  for (int permille = 999; permille >= 400; permille -= permille > 990 ? 3 : 10) {
    const Fluid fluid = fluid_at(permille / 1000.0);
    const auto phases =
        epsilon ? continuum_coexistence(fluid, *epsilon) : maxwell_coexistence(fluid);
    if (!phases) break;
    points.push_back(row_of(*phases) + Row{{"reduced_temperature", permille / 1000.0}});
  }
  return points;
}

struct CoexistenceCurves : Study {
  static constexpr const char* description =
      "The densities that coexist in oblique Poiseuille flow, for both schemes, epsilon 0, 1 and 2 "
      "and a range of temperatures, unless flags select fewer.";
  using Study::Study;

  SteadyStateOptions& steady = add_steady_state_flags(flags, {});

  ExitStatus run() override {
    Numbers epsilons{0, 1, 2};
    if (given.epsilon || given.source == Source::none) epsilons = {given.epsilon.value_or(0)};
    std::vector<Problem> problems;
    Table stability;
    for (const double epsilon : epsilons) {
      for (const double temperature : temperatures(epsilon)) {
        for (const Source source : given.sources())
          problems.push_back(given.van_der_waals(temperature, 1.5, {source, epsilon}));
      }
      stability.push_back({{"epsilon", epsilon}, {"points", curve(epsilon)}});
    }
    require(!problems.empty(), "no two phases coexist at this --epsilon: give 0 to 2");
    app.start("coexistence");
    return app.finish({{"cases", sweep(problems, &CoexistenceCurves::run_channel)},
                       {"maxwell", curve(std::nullopt)},
                       {"mechanical_stability", stability}});
  }

  [[nodiscard]] Numbers temperatures(double epsilon) const {
    if (given.reduced_temperature) return {*given.reduced_temperature};
    Numbers found;
    for (int percent = 95; percent >= 40; percent -= 5) {
      const auto phases = continuum_coexistence(fluid_at(percent / 100.0), epsilon);
      if (!phases || phases->liquid_density > highest_density_ratio * phases->gas_density) break;
      found.push_back(percent / 100.0);
    }
    return found;
  }

  Row run_channel(Problem problem) {
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    const TwoPhaseProperties theory = two_phase_of(properties, "the channel");
    Channel channel;
    channel.orient(Orientation::oblique);
    const auto fluidity = [&](double rho) { return 1 / (rho * properties.viscosity_at(rho)); };
    channel.force =
        peak_speed * 32 / (channel.width * channel.width) /
        (3 * fluidity(theory.lattice.gas_density) + fluidity(theory.lattice.liquid_density));
    channel.build(problem);
    Simulation simulation = simulate(problem);
    const std::string scheme = name_of(problem.scheme.source, source_names());
    const double epsilon = properties.scheme.epsilon.value();
    const double temperature = properties.fluid.reduced_temperature.value();
    settle(app, simulation, steady,
           fmt::format("epsilon {:g}, Tr {:.2f}, {}", epsilon, temperature, scheme));

    const ChannelProfile profile = profile_of(channel, simulation, app.job());
    return {{"scheme", scheme, "9"},
            {"epsilon", epsilon, "g"},
            {"reduced_temperature", temperature, ".2f"},
            {"gas_density", profile.gas_density, ".6f"},
            {"liquid_density", profile.liquid_density, ".6f"},
            {"maxwell", row_of(theory.maxwell), ".6f"},
            {"mechanical_stability", theory.continuum ? Json(row_of(*theory.continuum)) : Json()},
            {"steps", simulation.step()},
            parameters_of(simulation)};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::CoexistenceCurves>("meniscus-coexistence",
                                                                        argc, argv);
}
