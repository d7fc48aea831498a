// Two-phase annular shear flow: the paper's Figures 7 and 8.

#include "common/annulus.hpp"
#include "common/settling.hpp"
#include "common/shear_flow.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

struct RadialProfile {
  DensityProfile densities;
  std::vector<double> velocity;
};

/// Returns the radial profile along the x axis or along the diagonal. Nodes on the diagonal are far
/// apart, so that profile also includes the nodes beside it.
RadialProfile profile_along(bool diagonal, const Annulus& annulus, const Simulation& simulation) {
  RadialProfile profile{{annulus.inner_radius, annulus.outer_radius, {}, {}}, {}};
  const Index middle = annulus.middle();
  std::vector<Coordinates> nodes;
  for (Index k = 1; k <= (diagonal ? 2 * middle : middle); ++k) {
    nodes.push_back({middle + (diagonal ? (k + 1) / 2 : k), middle + (diagonal ? k / 2 : 0)});
  }
  const std::vector<NodeState> states = states_at(simulation, nodes);
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const auto& [density, velocity, temperature] = states[n];
    if (density == 0) continue;
    const auto x = static_cast<double>(nodes[n][0] - middle);
    const auto y = static_cast<double>(nodes[n][1] - middle);
    const double radius = std::hypot(x, y);
    profile.densities.position.push_back(radius);
    profile.densities.density.push_back(density);
    profile.velocity.push_back((x * velocity[1] - y * velocity[0]) / radius);
  }
  return profile;
}

class AnnularFlow {
 public:
  explicit AnnularFlow(App& app) : app_(app), given_(app) {
    app.flags().option("--inner-radius", annulus_.inner_radius, "Of the inner wall");
    app.flags().option("--outer-radius", annulus_.outer_radius, "Of the outer wall");
    app.flags().option("--force", annulus_.force, "Driving force density at the outer wall");
    steady_.tolerance = 1e-10;
    steady_.max_steps = 2'000'000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    if (annulus_.force == 0) throw InputError("--force is 0, so nothing flows: give another value");
    app_.start("annulus");
    const std::vector<Source> sources = given_.sources();
    Json cases = Json::array();
    for (const Source source : sources)
      cases.push_back(run_scheme(source, cases.size(), sources.size()));
    app_.write_summary({{"inner_radius", annulus_.inner_radius},
                        {"outer_radius", annulus_.outer_radius},
                        {"force", annulus_.force},
                        {"tolerance", steady_.tolerance},
                        {"cases", cases}});
    return done;
  }

 private:
  Json run_scheme(Source source, std::size_t index, std::size_t count) {
    const std::string scheme = name_of(source, source_names());
    Problem problem = paper_problem();
    problem.scheme.source = source;
    given_.apply_to(problem);
    annulus_.build(problem);
    Simulation simulation = app_.simulate(problem, given_.execution);
    const double mass = statistics(simulation).mass;
    const Stopwatch clock;
    const Index steps = settle(app_, simulation, steady_, {scheme, index, count});
    Json result = {{"scheme", scheme},
                   {"steps", steps},
                   {"seconds", clock.seconds()},
                   {"mass_change", statistics(simulation).mass / mass - 1}};
    write_fields(simulation, app_.result("fields_" + scheme + ".hdf"));

    for (const std::string direction : {"horizontal", "diagonal"}) {
      const RadialProfile profile = profile_along(direction == "diagonal", annulus_, simulation);
      const auto theory = annular_flow_velocity(
          profile.densities, simulation.properties().viscosity_at, annulus_.force);
      const double error = relative_error(profile.velocity, theory);
      const std::string file = fmt::format("profile_{}_{}.csv", scheme, direction);
      app_.write_csv(file, {{"position", profile.densities.position},
                            {"density", profile.densities.density},
                            {"velocity", profile.velocity},
                            {"theory", theory}});
      result[direction] = {{"error", error}, {"profile", file}};
      app_.report(fmt::format("{:8}  {:10}  Err {:6.3f}%  after {} steps", scheme, direction,
                              100 * error, steps));
    }
    result["parameters"] = describe(simulation);
    return result;
  }

  App& app_;
  ValidationFlags given_;
  Annulus annulus_;
  SteadyStateOptions steady_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-annulus",
      "Two-phase shear flow between two circles, from rest to its steady state. "
      "Both schemes, unless --scheme is given.");
  meniscus::apps::AnnularFlow flow(app);
  return app.run(argc, argv, [&] { return flow.run(); });
}
