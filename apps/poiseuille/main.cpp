// Two-phase plane Poiseuille flow: the paper's Table 1 and Figures 3 and 4.

#include <algorithm>

#include "common/study.hpp"
#include "poiseuille/discrete_flow.hpp"
#include "poiseuille/drifting_layer.hpp"
#include "poiseuille/paper_table.hpp"

namespace meniscus::apps {
namespace {

Names<Orientation> orientation_names() {
  return {{Orientation::aligned, "aligned"}, {Orientation::oblique, "oblique"}};
}

/// Returns a name for the channel's orientation, based on its wall normal.
std::string orientation_of(const Channel& channel) {
  if (!channel.is_axis_or_diagonal()) return "inclined";
  const auto zeros = std::count(channel.normal.begin(), channel.normal.end(), 0);
  if (zeros == 0) return "body-diagonal";
  return name_of(zeros == 2 ? Orientation::aligned : Orientation::oblique, orientation_names());
}

struct ChannelCase {
  Orientation orientation;
  Source source;
  double epsilon, tau;
};

struct Poiseuille : Study {
  static constexpr const char* description =
      "Two-phase plane Poiseuille flow, from rest to its steady state. One case (improved scheme, "
      "epsilon 2, tau 0.8) unless --table is given.";

  bool runs_table = false;
  Channel channel;
  std::optional<Orientation>& orientation =
      flags.add("--orientation", std::optional<Orientation>{}, orientation_names(),
                "Of the channel to the grid (default aligned)");
  Numbers& normal = flags.add(
      "--normal", Numbers{},
      "Of the walls and interfaces, such as 2,1, in place of --orientation. Three entries, such as "
      "1,1,1, choose D3Q19. A strip turns its axes until x crosses the walls");
  Numbers& flow = flags.add("--flow,--flow-direction", Numbers{},
                            "The flow's direction along the walls, with --normal");
  Index& more_steps =
      flags.add("--more-steps", Index{0},
                "Steps to take after the flow has settled, to follow a layer that drifts");
  SteadyStateOptions& steady = add_steady_state_flags(flags, flow_search(1e-11, 50'000'000));

  explicit Poiseuille(App& of_program) : Study(of_program) {
    flags.flag("--table", runs_table,
               "Run the 24 cases of Table 1, or those that other flags select");
    flags.option(
        "--domain", channel.strip, Names<bool>{{true, "strip"}, {false, "full"}},
        "One row of nodes with a shifted periodic boundary (default), or the whole domain");
    flags.option("--walls", channel.halfway_walls, Names<bool>{{false, "exact"}, {true, "halfway"}},
                 "At their true position (default), or by plain bounce-back");
    flags.option("--width", channel.width, "Distance between the walls",
                 between(24, 1e6, "since two interfaces must fit"));
    flags.option("--force", channel.force, "Driving force density", not_zero("or nothing flows"));
  }

  ExitStatus run() override {
    require(normal.empty() ? flow.empty() : !orientation,
            "give either --orientation, or --normal and perhaps --flow");
    if (!normal.empty()) channel.orient(normal, flow);
    const std::vector<ChannelCase> cases = runs_table ? table_cases() : std::vector{single_case()};
    require(!cases.empty(), "Table 1 has epsilon 0, 1 and 2: give one, or drop --table");
    app.start("poiseuille");
    return app.finish({{"width", channel.width},
                       {"force", channel.force},
                       {"domain", channel.strip ? "strip" : "full"},
                       {"walls", channel.halfway_walls ? "halfway" : "exact"},
                       {"tolerance", steady.tolerance},
                       {"accelerate", steady.accelerate},
                       {"cases", sweep(cases, &Poiseuille::run_channel)}});
  }

  [[nodiscard]] ChannelCase single_case() const {
    return {orientation.value_or(Orientation::aligned), Source::improved,
            given.epsilon.value_or(given.source == Source::none ? 0 : 2), paper_taus[0]};
  }

  [[nodiscard]] std::vector<ChannelCase> table_cases() const {
    std::vector<ChannelCase> cases;
    for (const PaperRow& row : paper_table) {
      if (row.orientation != orientation.value_or(row.orientation)) continue;
      // A given normal replaces the table's orientations, so each epsilon is run only once.
      if (!normal.empty() && row.orientation != Orientation::aligned) continue;
      if (row.epsilon != given.epsilon.value_or(row.epsilon)) continue;
      for (const Source source : given.sources()) {
        for (const double tau : paper_taus) {
          cases.push_back({row.orientation, source, row.epsilon, tau});
          if (given.tau) break;
        }
      }
    }
    return cases;
  }

  void warn_about(const std::string& name, double offset, double drift, double speed) {
    if (drift != 0 || std::abs(offset) > 1) {
      app.warn(fmt::format(
          "{}: no symmetry keeps the liquid layer in place. It is {:.2g} nodes from the middle, "
          "and drifts by {:.2g} nodes in a million steps{}",
          name, std::abs(offset), 1e6 * std::abs(drift),
          drift != 0 && more_steps == 0 ? ". Err changes as it moves: follow it with --more-steps"
                                        : ""));
    }
    if (speed > 0.1) {
      app.warn(fmt::format(
          "{}: the flow reaches {:.2g} nodes a step, and the lattice is accurate only up to 0.1: "
          "lower --force",
          name, speed));
    }
  }

  Row run_channel(const ChannelCase& one) {
    Problem problem =
        given.van_der_waals(paper_temperature(one.epsilon), one.tau, {one.source, one.epsilon});
    if (normal.empty()) channel.orient(one.orientation);
    channel.build(problem);
    Simulation simulation = simulate(problem);
    const Properties& properties = simulation.properties();
    const std::string scheme = name_of(properties.scheme.source, source_names());
    const double epsilon = properties.scheme.epsilon.value();
    const double tau = properties.fluid.tau;
    const std::string name =
        fmt::format("{}_{}_eps{}_tau{}", orientation_of(channel), scheme, epsilon, tau);
    const double drift = settle_channel(app, simulation, channel, steady, more_steps, name);

    const ChannelProfile profile = profile_of(channel, simulation, app.job());
    warn_about(name, profile.offset, drift, statistics(simulation).max_speed);
    const auto theory = plane_flow_velocity(profile, properties.viscosity_at, channel.force);
    Table table = table_of(profile, theory);
    std::optional<double> error_vs_discrete, paper;
    const bool is_in_paper =
        properties.scheme.source != Source::invariant && properties.fluid.gas_tau == tau;
    if (const auto in_plane = channel.plane_orientation(); in_plane && is_in_paper) {
      const auto discrete = discrete_velocity(profile, channel.force, *in_plane, properties,
                                              problem.solids[0].wall.density.value());
      for (std::size_t i = 0; i < table.size(); ++i) table[i] += {{"discrete", discrete[i]}};
      error_vs_discrete = relative_error(profile.velocity, discrete);
      if (channel.width == Channel{}.width && channel.force == Channel{}.force)
        paper = paper_error(properties, *in_plane);
    }
    return {{"epsilon", epsilon, "g"},
            {"orientation", orientation_of(channel), "s"},
            {"scheme", scheme, ">9"},
            {"tau", tau, "g"},
            {"error", relative_error(profile.velocity, theory), ".3f%"},
            {"paper_error", paper, ".3f%"},
            {"error_vs_discrete", error_vs_discrete, ".4f%"},
            {"steps", simulation.step(), ".0f"},
            {"normal_on_grid", channel.normal},
            {"flow_on_grid", channel.flow_direction},
            {"gas_tau", properties.fluid.gas_tau},
            {"reduced_temperature", properties.fluid.reduced_temperature},
            {"gas_density", profile.gas_density},
            {"liquid_density", profile.liquid_density},
            {"offset", profile.offset},
            {"drift", drift},
            {"profile", app.write_csv("profile_" + name + ".csv", table)},
            parameters_of(simulation)};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Poiseuille>("meniscus-poiseuille", argc, argv);
}
