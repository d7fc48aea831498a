// Two-phase plane Poiseuille flow: the paper's Table 1 and Figures 3 and 4.

#include <meniscus/solver/detail/solver.hpp>

#include "common/validation.hpp"
#include "poiseuille/paper_table.hpp"

namespace meniscus::apps {
namespace {

detail::Names<Orientation> orientation_names() {
  return {{Orientation::aligned, "aligned"}, {Orientation::oblique, "oblique"}};
}

struct Case {
  Orientation orientation;
  Problem problem;
};

class Poiseuille {
 public:
  explicit Poiseuille(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.flag("--table", table_, "Run the 24 cases of Table 1, or those that other flags select");
    flags.choice("--orientation", orientation_, orientation_names(),
                 "Of the channel to the grid (default aligned)");
    flags.choice("--domain", channel_.strip, detail::Names<bool>{{true, "strip"}, {false, "full"}},
                 "One row of nodes with a shifted seam (default), or the whole plane");
    flags.option("--width", channel_.width, "Distance between the walls");
    flags.option("--force", channel_.force, "Driving force density");
    steady_.max_steps = 50'000'000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    if (channel_.force == 0) throw InputError("--force is 0, so nothing flows: give another value");
    const std::vector<Case> cases = table_ ? table_cases() : std::vector{single_case()};
    app_.start("poiseuille");
    Json results = Json::array();
    for (const Case& one : cases) results.push_back(run_case(one, results.size(), cases.size()));
    app_.write_summary({{"width", channel_.width},
                        {"force", channel_.force},
                        {"domain", channel_.strip ? "strip" : "full"},
                        {"tolerance", steady_.tolerance},
                        {"accelerate", steady_.accelerate},
                        {"cases", results}});
    return done;
  }

 private:
  [[nodiscard]] Case make_case(Orientation orientation, Source source, double epsilon,
                               double tau) const {
    Problem problem;
    problem.scheme = {source, epsilon};
    problem.fluid.reduced_temperature = paper_temperature(epsilon);
    problem.fluid.tau = tau;
    given_.apply_to(problem);
    return {orientation, problem};
  }

  [[nodiscard]] Case single_case() const {
    return make_case(orientation_.value_or(Orientation::aligned), Source::improved,
                     given_.epsilon.value_or(given_.source == Source::none ? 0 : 2), paper_taus[0]);
  }

  [[nodiscard]] std::vector<Case> table_cases() const {
    std::vector<Case> cases;
    for (const PaperRow& row : paper_table) {
      if (row.orientation != orientation_.value_or(row.orientation)) continue;
      if (row.epsilon != given_.epsilon.value_or(row.epsilon)) continue;
      for (const Source source : given_.sources()) {
        for (const double tau : paper_taus) {
          cases.push_back(make_case(row.orientation, source, row.epsilon, tau));
          if (given_.tau) break;
        }
      }
    }
    if (cases.empty())
      throw InputError("Table 1 has epsilon 0, 1 and 2: give one, or drop --table");
    return cases;
  }

  Json run_case(Case one, std::size_t index, std::size_t count) {
    Channel channel = channel_;
    channel.orient(one.orientation);
    channel.build(one.problem);
    Simulation simulation = app_.simulate(one.problem, given_.execution);
    const Properties& properties = simulation.properties();
    const std::string orientation = name_of(one.orientation, orientation_names());
    const std::string scheme = name_of(properties.scheme.source, detail::source_names());
    const double epsilon = properties.scheme.epsilon.value();
    const double tau = properties.fluid.tau;
    const std::string name = fmt::format("{}_{}_eps{}_tau{}", orientation, scheme, epsilon, tau);
    const Index steps = settle(app_, simulation, steady_, {name, index, count});

    const ChannelProfile profile = profile_of(channel, simulation);
    const detail::CheckedProblem& checked = detail::Solver::of(simulation).checked();
    const auto theory = plane_flow_velocity(profile.flow, properties.viscosity, channel.force);
    const auto discrete =
        detail::discrete_velocity(profile.flow, channel.force, one.orientation, checked.model(),
                                  one.problem.solids[0].wall.density.value());
    const double error = detail::relative_error(profile.velocity, theory);
    const double error_vs_discrete = detail::relative_error(profile.velocity, discrete);
    const bool as_published = channel.width == Channel{}.width && channel.force == Channel{}.force;
    const auto paper = as_published ? paper_error(properties, one.orientation) : std::nullopt;

    const std::string file = "profile_" + name + ".csv";
    app_.write_csv(file, {{"position", profile.flow.position},
                          {"density", profile.flow.density},
                          {"velocity", profile.velocity},
                          {"theory", theory},
                          {"discrete", discrete}});
    if (index == 0)
      app_.report("epsilon  orientation  scheme     tau    Err %  paper %  vs LB-ana %    steps");
    app_.report(fmt::format("{:7g}  {:11}  {:8}  {:4g}  {:7.3f}  {:>7}  {:11.4f}  {:7}", epsilon,
                            orientation, scheme, tau, 100 * error,
                            paper ? fmt::format("{:.3f}", 100 * *paper) : "-",
                            100 * error_vs_discrete, steps));
    return {{"orientation", orientation},
            {"scheme", scheme},
            {"epsilon", epsilon},
            {"tau", tau},
            {"reduced_temperature", properties.fluid.reduced_temperature.value()},
            {"error", error},
            {"error_vs_discrete", error_vs_discrete},
            {"paper_error", paper ? Json(*paper) : Json()},
            {"gas_density", profile.gas_density},
            {"liquid_density", profile.liquid_density},
            {"steps", steps},
            {"profile", file},
            {"parameters", detail::describe(simulation)}};
  }

  App& app_;
  ValidationFlags given_;
  bool table_ = false;
  std::optional<Orientation> orientation_;
  Channel channel_;
  SteadyStateOptions steady_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-poiseuille",
      "Two-phase plane Poiseuille flow, from rest to its steady state. One case "
      "(improved scheme, epsilon 2, tau 0.8) unless --table is given.");
  meniscus::apps::Poiseuille poiseuille(app);
  return app.run(argc, argv, [&] { return poiseuille.run(); });
}
