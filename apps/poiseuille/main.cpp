// Two-phase plane Poiseuille flow: the paper's Table 1 and Figures 3 and 4.

#include "common/settling.hpp"
#include "common/validation.hpp"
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

std::string percent(const std::optional<double>& fraction, int digits) {
  return fraction ? fmt::format("{:.{}f}", 100 * *fraction, digits) : "-";
}

struct ChannelCase {
  Channel channel;
  Problem problem;
};

class Poiseuille {
 public:
  explicit Poiseuille(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.flag("--table", table_, "Run the 24 cases of Table 1, or those that other flags select");
    flags.choice("--orientation", orientation_, orientation_names(),
                 "Of the channel to the grid (default aligned)");
    flags.option("--normal", normal_,
                 "Of the walls and interfaces, such as 2,1, in place of --orientation. Three "
                 "entries, such as 1,1,1, choose D3Q19. A strip turns its axes until x crosses "
                 "the walls");
    flags.option("--flow,--flow-direction", flow_,
                 "The flow's direction along the walls, with --normal");
    flags.choice(
        "--domain", channel_.strip, Names<bool>{{true, "strip"}, {false, "full"}},
        "One row of nodes with a shifted periodic boundary (default), or the whole domain");
    flags.choice("--walls", channel_.halfway_walls,
                 Names<bool>{{false, "exact"}, {true, "halfway"}},
                 "At their true position (default), or by plain bounce-back");
    flags.option("--width", channel_.width, "Distance between the walls");
    flags.option("--force", channel_.force, "Driving force density");
    flags.option("--more-steps", more_steps_,
                 "Steps to take after the flow has settled, to follow a layer that drifts");
    steady_.max_steps = 50'000'000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    if (channel_.force == 0) throw InputError("--force is 0, so nothing flows: give another value");
    if (normal_.empty() ? !flow_.empty() : orientation_.has_value()) {
      throw InputError("give either --orientation, or --normal and perhaps --flow");
    }
    const std::vector<ChannelCase> cases = table_ ? table_cases() : std::vector{single_case()};
    app_.start("poiseuille");
    Json results = Json::array();
    for (const ChannelCase& one : cases)
      results.push_back(run_case(one, results.size(), cases.size()));
    app_.write_summary({{"width", channel_.width},
                        {"force", channel_.force},
                        {"domain", channel_.strip ? "strip" : "full"},
                        {"walls", channel_.halfway_walls ? "halfway" : "exact"},
                        {"tolerance", steady_.tolerance},
                        {"accelerate", steady_.accelerate},
                        {"cases", results}});
    return done;
  }

 private:
  [[nodiscard]] ChannelCase make_case(Orientation orientation, Source source, double epsilon,
                                      double tau) const {
    Problem problem;
    problem.scheme = {source, epsilon};
    problem.fluid.reduced_temperature = paper_temperature(epsilon);
    problem.fluid.tau = tau;
    given_.apply_to(problem);
    Channel channel = channel_;
    channel.orient(orientation);
    if (!normal_.empty()) channel.orient(normal_, flow_);
    return {channel, problem};
  }

  [[nodiscard]] ChannelCase single_case() const {
    return make_case(orientation_.value_or(Orientation::aligned), Source::improved,
                     given_.epsilon.value_or(given_.source == Source::none ? 0 : 2), paper_taus[0]);
  }

  [[nodiscard]] std::vector<ChannelCase> table_cases() const {
    std::vector<ChannelCase> cases;
    for (const PaperRow& row : paper_table) {
      if (row.orientation != orientation_.value_or(row.orientation)) continue;
      if (!normal_.empty() && row.orientation != Orientation::aligned)
        // A given normal replaces the table's orientations, so each epsilon is run only once.
        continue;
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

  void warn_about(const std::string& name, double offset, double drift, double speed) {
    if (drift != 0 || std::abs(offset) > 1) {
      app_.warn(fmt::format(
          "{}: no symmetry keeps the liquid layer in place. It is {:.2g} nodes from the middle, "
          "and drifts by {:.2g} nodes in a million steps{}",
          name, std::abs(offset), 1e6 * std::abs(drift),
          drift != 0 && more_steps_ == 0 ? ". Err changes as it moves: follow it with --more-steps"
                                         : ""));
    }
    if (speed > 0.1) {
      app_.warn(fmt::format(
          "{}: the flow reaches {:.2g} nodes a step, and the lattice is accurate only up to 0.1: "
          "lower --force",
          name, speed));
    }
  }

  Json run_case(ChannelCase one, std::size_t index, std::size_t count) {
    const Channel& channel = one.channel;
    channel.build(one.problem);
    Simulation simulation = app_.simulate(one.problem, given_.execution);
    const Properties& properties = simulation.properties();
    const std::string orientation = orientation_of(channel);
    const std::string scheme = name_of(properties.scheme.source, source_names());
    const double epsilon = properties.scheme.epsilon.value();
    const double tau = properties.fluid.tau;
    const std::string name = fmt::format("{}_{}_eps{}_tau{}", orientation, scheme, epsilon, tau);
    double drift = 0;
    if (may_drift(channel)) {
      drift = settle_drifting(app_, simulation, channel, steady_, {name, index, count});
    } else {
      settle(app_, simulation, steady_, {name, index, count});
    }
    const auto later = follow_drift(app_, simulation, channel, more_steps_, {name, index, count});
    if (later && may_drift(channel)) drift = *later;
    const Index steps = simulation.step();

    const ChannelProfile profile = profile_of(channel, simulation, app_.job());
    warn_about(name, profile.offset, drift, statistics(simulation).max_speed);
    const auto theory = plane_flow_velocity(profile.flow, properties.viscosity_at, channel.force);
    const double error = relative_error(profile.velocity, theory);
    std::vector<Column> columns{{"position", profile.flow.position},
                                {"density", profile.flow.density},
                                {"velocity", profile.velocity},
                                {"theory", theory}};
    std::optional<double> error_vs_discrete;
    std::optional<double> paper;
    const bool is_in_paper =
        properties.scheme.source != Source::invariant && properties.fluid.gas_tau == tau;
    if (const auto in_plane = channel.plane_orientation(); in_plane && is_in_paper) {
      columns.push_back(
          {"discrete", discrete_velocity(profile.flow, channel.force, *in_plane, properties,
                                         one.problem.solids[0].wall.density.value())});
      error_vs_discrete = relative_error(profile.velocity, columns.back().values);
      if (channel.width == Channel{}.width && channel.force == Channel{}.force) {
        paper = paper_error(properties, *in_plane);
      }
    }

    const std::string file = "profile_" + name + ".csv";
    app_.write_csv(file, columns);
    if (index == 0) {
      app_.report(
          "epsilon  orientation    scheme      tau    Err %  paper %  vs LB-ana %    steps");
    }
    app_.report(fmt::format("{:7g}  {:13}  {:9}  {:4g}  {:7.3f}  {:>7}  {:>11}  {:7}", epsilon,
                            orientation, scheme, tau, 100 * error, percent(paper, 3),
                            percent(error_vs_discrete, 4), steps));
    return {{"orientation", orientation},
            {"normal_on_grid", channel.normal},
            {"flow_on_grid", channel.flow_direction},
            {"scheme", scheme},
            {"epsilon", epsilon},
            {"tau", tau},
            {"gas_tau", properties.fluid.gas_tau.value()},
            {"reduced_temperature", properties.fluid.reduced_temperature.value()},
            {"error", error},
            {"error_vs_discrete", or_null(error_vs_discrete)},
            {"paper_error", or_null(paper)},
            {"gas_density", profile.gas_density},
            {"liquid_density", profile.liquid_density},
            {"offset", profile.offset},
            {"drift", drift},
            {"steps", steps},
            {"profile", file},
            {"parameters", describe(simulation)}};
  }

  App& app_;
  ValidationFlags given_;
  bool table_ = false;
  std::optional<Orientation> orientation_;
  std::vector<double> normal_, flow_;
  Channel channel_;
  Index more_steps_ = 0;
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
