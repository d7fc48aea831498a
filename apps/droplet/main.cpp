// A drop that falls in a vertical channel: the paper's Figures 10 and 11.

#include "common/stop_request.hpp"
#include "common/study.hpp"
#include "droplet/outline.hpp"
#include "droplet/sizing.hpp"
#include "droplet/state_edits.hpp"

namespace meniscus::apps {
namespace {

/// This checkpoint holds the settled drop, before gravity is switched on.
constexpr const char* settled_file = "settled.h5";
/// The vapour that is left between the drop and a wall, so that their interfaces do not overlap.
constexpr double least_gap = 10;

/// The reference values for measuring the fall. They are set when gravity is switched on, and are
/// stored in the checkpoints.
struct Fall {
  Index settling_steps = 0;
  double gas_density = 0, liquid_density = 0, settled_diameter = 0;
  /// This is the height of the drop's centre. It is unwrapped, so it does not jump when the drop
  /// crosses the periodic boundary.
  double height = 0;
};

struct Droplet : Study {
  static constexpr const char* description =
      "A drop settles without gravity, then falls down a channel. The defaults are the paper's, "
      "and take many hours on a few cores.";

  StopRequest stop{app};
  Index& width =
      flags.add("--width", Index{256}, "Nodes across the channel; D in U* and t* is half of this",
                at_least(32));
  std::optional<double>& diameter =
      flags.add("--diameter", no_number,
                "The settled drop's diameter (default: what is left of a drop of diameter D)");
  Index& height = flags.add("--height", Index{2048}, "Nodes along the channel, which is periodic");
  double& gravity = flags.add("--gravity", 0.5e-7, "The acceleration, downwards", above(0));
  Index& steps = flags.add("--steps", Index{10'000'000},
                           "Steps under gravity, counted from its start also on --resume");
  double& offset = flags.add("--offset", 0.0, "Start this many nodes right of the centre line");
  std::optional<Index>& seed =
      flags.add("--seed", no_count, "Draw the start between -offset and +offset with this seed");
  double& launch_speed = flags.add(
      "--launch-speed", 0.0, "The drop's downward speed when gravity begins", between(-0.2, 0.2));
  double& launch_spin = flags.add(
      "--launch-spin", 0.0, "The drop's counter-clockwise angular velocity when gravity begins");
  bool& ambient_gas = flags.add(
      "--gas-density", true, Names<bool>{{true, "ambient"}, {false, "flat"}},
      "In the force and U*: the vapour round the settled drop (default), or that over a flat "
      "interface");
  SteadyStateOptions& steady = add_steady_state_flags(flags, drop_search(1e-7, 1000, 4000));
  std::optional<std::filesystem::path> settled;
  OutputPlan plan{1000, 0, 50'000};
  std::optional<Fall> fall;

  explicit Droplet(App& of_program) : Study(of_program) {
    flags.option("--settled", "FILE", "Start from the settled.h5 of a run with the same drop",
                 [this](const std::string& file) { settled = file; });
    flags.option("--history-every", plan.history_every, "Steps between lines of history.csv");
    flags.option("--fields-every", plan.fields_every,
                 "Steps between field files; 0: the last only");
    flags.option("--checkpoint-every", plan.checkpoint_every, "Steps between checkpoints");
  }

  ExitStatus run() override {
    check_flags();
    if (settled) app.add_inputs({*settled});
    app.start("droplet");
    app.folder().require_free(settled_file);
    Simulation simulation = simulate(resting_drop());
    if (app.resumes()) resume(simulation);
    const bool fell_before = fall.has_value();
    Recorder recorder(simulation, app.folder(),
                      {app.program(), plan, [&] { return observe(simulation); },
                       [&] { return Json(notes()).dump(); }, stop.control(),
                       [&] { return app.summary_of(setup(simulation)); }, app.settings()});
    StopRequest::catch_signals();
    if (!fall && !settle_and_release(simulation)) {
      recorder.write_checkpoint();
      return app.finish({{"steps", 0}, {"flags", fall_flags()}}, Outcome::stopped);
    }
    for (const std::string& warning : simulation.warnings()) app.warn(warning);
    recorder.begin(fell_before);
    if (!fell_before) recorder.write_checkpoint();
    const bool finished = recorder.run_to(steps);
    recorder.finish();

    Row summary{{"steps", simulation.step()}, {"mlups", recorder.mlups()}};
    for (const auto& [name, value] : observe(simulation)) summary += {{name, value}};
    const Json last(summary);
    app.report(
        fmt::format("After {} steps: t* = {:.4g}, U* = {:.4f}, {:.3g} nodes off the centre line",
                    simulation.step(), last["scaled_time"].number(),
                    last["scaled_velocity"].number(), last["lateral_position"].number()));
    return app.finish(summary + setup(simulation), finished ? Outcome::done : Outcome::stopped);
  }

  [[nodiscard]] double nominal_diameter() const { return static_cast<double>(width) / 2; }
  [[nodiscard]] double center_line() const { return static_cast<double>(width - 1) / 2; }
  [[nodiscard]] double start_offset() const {
    return seed ? offset * (2 * math::random_at({}, *seed) - 1) : offset;
  }

  void check_flags() const {
    require(height >= width, "give a --height of at least the width");
    const double largest = static_cast<double>(width) - 2 * least_gap;
    require(!diameter || (*diameter >= 10 && *diameter <= largest),
            "give a --diameter from 10 to {:g} nodes, or a larger --width for a larger drop",
            largest);
    const double expected = diameter.value_or(nominal_diameter());
    check_offset(expected);
    require(!seed || offset != 0, "--seed draws an offset: give its largest size as --offset");
    const double fastest = (0.2 - std::abs(launch_speed)) / (expected / 2);
    require(std::abs(launch_spin) <= fastest, "--launch-spin is too fast: keep it within {:.3g}",
            fastest);
  }

  void check_offset(double of_drop) const {
    const double gap = (static_cast<double>(width) - of_drop) / 2;
    const double limit = std::fmax(gap / 2, gap - least_gap);
    require(std::abs(offset) <= limit, "--offset must be within {:.4g}, or the drop touches a wall",
            limit);
  }

  [[nodiscard]] Problem resting_drop() const {
    Problem problem = given.applied_to(paper_problem());
    problem.domain.size = {width, height};
    problem.domain.periodic = {false, true};
    problem.domain.wall.density = phases_of(problem).gas_density;
    const Vector center{center_line(), static_cast<double>(height - 1) / 2};
    problem.initial.regions = {{Phase::liquid, ball(center, nominal_diameter() / 2)}};
    return problem;
  }

  /// Returns the settings that cannot be recovered from the problem alone.
  [[nodiscard]] Json fall_flags() const {
    Row row{{"gravity", gravity},
            {"offset", start_offset()},
            {"launch_speed", launch_speed},
            {"gas_density", ambient_gas ? "ambient" : "flat"}};
    if (diameter) row += {{"diameter", diameter}};
    if (launch_spin != 0) row += {{"launch_spin", launch_spin}};
    return row;
  }

  [[nodiscard]] Row notes() const {
    if (!fall) return {{"flags", fall_flags()}};
    const Row references{{"settling_steps", fall->settling_steps},
                         {"gas_density", fall->gas_density},
                         {"liquid_density", fall->liquid_density},
                         {"settled_diameter", fall->settled_diameter},
                         {"height", fall->height}};
    return {{"flags", fall_flags()}, {"fall", references}};
  }

  /// Returns the part of the summary that needs no result.
  [[nodiscard]] Row setup(const Simulation& simulation) const {
    return fall ? notes() + Row{parameters_of(simulation)} : notes();
  }

  void resume(Simulation& simulation) {
    const Json saved = Json::parse(app.folder().notes_to_resume(app.program()));
    const std::string before = saved["flags"].dump(), now = fall_flags().dump();
    require(before == now, "the checkpoint's run had {}, and this one has {}: give the same flags",
            before, now);
    if (saved.has("fall")) {
      const auto number = [&](const char* name) { return saved["fall"][name].number(); };
      fall = {std::llround(number("settling_steps")), number("gas_density"),
              number("liquid_density"), number("settled_diameter"), number("height")};
      apply_gravity(simulation);
    }
    read_checkpoint(simulation, app.folder().path() / ResultFolder::checkpoint_file);
  }

  void apply_gravity(Simulation& simulation) const {
    simulation.set_force({{}, {0, -gravity}, fall->gas_density});
  }

  /// Lets the drop settle and then releases it. Returns false if the run was stopped before that.
  bool settle_and_release(Simulation& simulation) {
    steady.on_interval = [this](const SteadyState& /*state*/) {
      return !app.job().any(stop.is_made());
    };
    if (settled && !app.resumes()) read_checkpoint(simulation, *settled);
    if (!settle_drop(app, simulation, steady, diameter)) return false;
    write_checkpoint(simulation, app.result(settled_file));

    const Drop drop = measure_drop(simulation);
    const double found = measure_outline(simulation, drop).diameter;
    // A file given by --settled may hold a larger drop than the flags describe.
    check_offset(found - diameter_tolerance);
    const Coexistence flat = phases_of(simulation);
    fall = {simulation.step(), ambient_gas ? ambient_density(simulation, drop) : flat.gas_density,
            ambient_gas ? density_near(simulation, drop.center) : flat.liquid_density, found,
            drop.center[1]};
    set_step(simulation, 0);
    // The drop is displaced only now, since the walls push a settling drop back to the centre line.
    if (offset != 0) shift_along_x(simulation, start_offset());
    if (launch_speed != 0 || launch_spin != 0)
      launch_liquid(simulation, {0, -launch_speed}, launch_spin);
    apply_gravity(simulation);
    return true;
  }

  HistoryRow observe(const Simulation& simulation) {
    const Drop drop = measure_drop(simulation);
    const auto period = static_cast<double>(height);
    fall->height = drop.center[1] + period * std::round((fall->height - drop.center[1]) / period);
    const double speed_unit =
        std::sqrt(gravity * nominal_diameter() * (fall->liquid_density / fall->gas_density - 1));
    return {{"scaled_time",
             static_cast<double>(simulation.step()) / std::sqrt(nominal_diameter() / gravity)},
            {"velocity", drop.velocity[1]},
            {"scaled_velocity", drop.velocity[1] / speed_unit},
            {"height", fall->height},
            {"lateral_position", measure_outline(simulation, drop).center_x - center_line()},
            {"lateral_velocity", drop.velocity[0]},
            {"angular_velocity", drop.angular_velocity},
            {"liquid_mass", drop.mass}};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Droplet>("meniscus-droplet", argc, argv);
}
