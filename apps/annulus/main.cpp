// Two-phase annular shear flow: the paper's Figures 7 and 8.

#include "common/annulus.hpp"
#include "common/shear_flow.hpp"
#include "common/study.hpp"

namespace meniscus::apps {
namespace {

struct AnnularFlow : Study {
  static constexpr const char* description =
      "Two-phase shear flow between two circles, from rest to its steady state. Both schemes, "
      "unless --scheme is given.";

  Annulus annulus;
  SteadyStateOptions& steady = add_steady_state_flags(flags, flow_search(1e-10, 2'000'000));

  explicit AnnularFlow(App& of_program) : Study(of_program) {
    flags.option("--inner-radius", annulus.inner_radius, "Of the inner wall");
    flags.option("--outer-radius", annulus.outer_radius, "Of the outer wall");
    flags.option("--force", annulus.force, "Driving force density at the outer wall",
                 not_zero("or nothing flows"));
  }

  ExitStatus run() override {
    app.start("annulus");
    return app.finish({{"inner_radius", annulus.inner_radius},
                       {"outer_radius", annulus.outer_radius},
                       {"force", annulus.force},
                       {"tolerance", steady.tolerance},
                       {"cases", sweep(given.sources(), &AnnularFlow::run_scheme)}});
  }

  Row run_scheme(Source source) {
    const std::string scheme = name_of(source, source_names());
    Problem problem = given.applied_to(paper_problem());
    problem.scheme.source = source;
    annulus.build(problem);
    Simulation simulation = simulate(problem);
    const double mass = statistics(simulation).mass;
    const Stopwatch clock;
    settle(app, simulation, steady, scheme);
    Row result{{"scheme", scheme},
               {"steps", simulation.step()},
               {"seconds", clock.seconds()},
               {"mass_change", statistics(simulation).mass / mass - 1},
               parameters_of(simulation)};
    app.write_fields("fields_" + scheme + ".hdf", simulation);

    for (const std::string direction : {"horizontal", "diagonal"}) {
      const FlowProfile profile = profile_along(direction == "diagonal", simulation);
      const auto theory =
          annular_flow_velocity(profile, simulation.properties().viscosity_at, annulus.force);
      const double error = relative_error(profile.velocity, theory);
      const std::string file = fmt::format("profile_{}_{}.csv", scheme, direction);
      app.write_csv(file, table_of(profile, theory));
      result += {{direction, {{"error", error}, {"profile", file}}}};
      app.show({{"scheme", scheme, "9"},
                {"direction", direction, "10"},
                {"error", error, ".3f%"},
                {"steps", simulation.step(), ".0f"}});
    }
    return result;
  }

  /// Returns the radial profile along the x axis or along the diagonal. Nodes on the diagonal are
  /// far apart, so that profile also includes the nodes beside it.
  [[nodiscard]] FlowProfile profile_along(bool diagonal, const Simulation& simulation) const {
    FlowProfile profile{annulus.inner_radius, annulus.outer_radius};
    const Index middle = annulus.middle();
    std::vector<Coordinates> nodes;
    for (Index k = 1; k <= (diagonal ? 2 * middle : middle); ++k)
      nodes.push_back({middle + (diagonal ? (k + 1) / 2 : k), middle + (diagonal ? k / 2 : 0)});
    const std::vector<NodeState> states = states_at(simulation, nodes);
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      if (states[n].density == 0) continue;
      const auto x = static_cast<double>(nodes[n][0] - middle);
      const auto y = static_cast<double>(nodes[n][1] - middle);
      const double radius = std::hypot(x, y);
      profile.position.push_back(radius);
      profile.density.push_back(states[n].density);
      profile.velocity.push_back((x * states[n].velocity[1] - y * states[n].velocity[0]) / radius);
    }
    return profile;
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::AnnularFlow>("meniscus-annulus", argc, argv);
}
