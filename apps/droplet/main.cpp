// A drop that falls in a vertical channel: the paper's Figures 10 and 11.

#include "common/settling.hpp"
#include "common/stop_request.hpp"
#include "common/validation.hpp"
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
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Fall, settling_steps, gas_density, liquid_density,
                                   settled_diameter, height)

class Droplet {
 public:
  explicit Droplet(App& app) : app_(app), given_(app), stop_(app) {
    CommandLine& flags = app.flags();
    flags.option("--width", width_, "Nodes across the channel; D in U* and t* is half of this");
    flags.option("--diameter", diameter_,
                 "The settled drop's diameter (default: what is left of a drop of diameter D)");
    flags.option("--height", height_, "Nodes along the channel, which is periodic");
    flags.option("--gravity", gravity_, "The acceleration, downwards");
    flags.option("--steps", steps_, "Steps under gravity, counted from its start also on --resume");
    flags.option("--offset", offset_, "Start this many nodes right of the centre line");
    flags.option("--seed", seed_, "Draw the start between -offset and +offset with this seed");
    flags.option("--launch-speed", launch_speed_, "The drop's downward speed when gravity begins");
    flags.option("--launch-spin", launch_spin_,
                 "The drop's counter-clockwise angular velocity when gravity begins");
    flags.choice(
        "--gas-density", ambient_gas_, Names<bool>{{true, "ambient"}, {false, "flat"}},
        "In the force and U*: the vapour round the settled drop (default), or that over a flat "
        "interface");
    flags.option("--settled", "FILE", "Start from the settled.h5 of a run with the same drop",
                 [this](const std::string& file) { settled_ = file; });
    flags.option("--history-every", plan_.history_every, "Steps between lines of history.csv");
    flags.option("--fields-every", plan_.fields_every,
                 "Steps between field files; 0: the last only");
    flags.option("--checkpoint-every", plan_.checkpoint_every, "Steps between checkpoints");
    steady_.tolerance = 1e-7;
    steady_.interval = 1000;
    steady_.warm_up = 4000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    check_flags();
    if (settled_) app_.add_inputs({*settled_});
    app_.start("droplet");
    app_.folder().require_free(settled_file);
    Simulation simulation = app_.simulate(resting_drop(), given_.execution);
    if (app_.resumes()) resume(simulation);
    const bool fell_before = fall_.has_value();
    Recorder recorder(
        simulation, app_.folder(),
        {app_.program(), plan_, [&] { return observe(simulation); }, [&] { return notes().dump(); },
         stop_.control(), [&] { return app_.summary_while_running(setup(simulation)); },
         app_.settings()});
    StopRequest::catch_signals();
    if (!fall_ && !settle_and_release(simulation)) {
      recorder.write_checkpoint();
      return app_.stop_early({{"steps", 0}, {"flags", flags()}});
    }
    for (const std::string& warning : simulation.warnings()) app_.warn(warning);
    recorder.begin(fell_before);
    if (!fell_before) recorder.write_checkpoint();
    const bool finished = recorder.run_to(steps_);
    recorder.finish();

    Json summary = {{"steps", simulation.step()}};
    for (const auto& [name, value] : observe(simulation)) summary[name] = value;
    summary["mlups"] = recorder.mlups();
    summary.update(setup(simulation));
    app_.report(fmt::format(
        "After {} steps: t* = {:.4g}, U* = {:.4f}, {:.3g} nodes off the centre line",
        simulation.step(), summary["scaled_time"].get<double>(),
        summary["scaled_velocity"].get<double>(), summary["lateral_position"].get<double>()));
    if (!finished) return app_.stop_early(summary);
    app_.write_summary(summary);
    return done;
  }

 private:
  [[nodiscard]] double nominal_diameter() const { return static_cast<double>(width_) / 2; }
  [[nodiscard]] double center_line() const { return static_cast<double>(width_ - 1) / 2; }
  [[nodiscard]] double start_offset() const {
    return seed_ ? offset_ * (2 * math::random_at({}, *seed_) - 1) : offset_;
  }

  void check_flags() const {
    if (width_ < 32 || height_ < width_) {
      throw InputError("give a --width of at least 32, and a --height of at least the width");
    }
    if (gravity_ <= 0)
      throw InputError("--gravity is the size of the acceleration: give one above 0");
    const double largest = static_cast<double>(width_) - 2 * least_gap;
    if (diameter_ && (*diameter_ < 10 || *diameter_ > largest)) {
      throw InputError(fmt::format(
          "give a --diameter from 10 to {:g} nodes, or a larger --width for a larger drop",
          largest));
    }
    check_offset(diameter_.value_or(nominal_diameter()));
    if (seed_ && offset_ == 0)
      throw InputError("--seed draws an offset: give its largest size as --offset");
    if (std::abs(launch_speed_) > 0.2)
      throw InputError("--launch-speed is too fast: keep it within 0.2");
    const double fastest_spin =
        (0.2 - std::abs(launch_speed_)) / (diameter_.value_or(nominal_diameter()) / 2);
    if (std::abs(launch_spin_) > fastest_spin) {
      throw InputError(
          fmt::format("--launch-spin is too fast: keep it within {:.3g}", fastest_spin));
    }
  }

  void check_offset(double diameter) const {
    const double gap = (static_cast<double>(width_) - diameter) / 2;
    const double limit = std::fmax(gap / 2, gap - least_gap);
    if (std::abs(offset_) > limit) {
      throw InputError(
          fmt::format("--offset must be within {:.4g}, or the drop touches a wall", limit));
    }
  }

  [[nodiscard]] Problem resting_drop() const {
    Problem problem = paper_problem();
    given_.apply_to(problem);
    problem.domain.size = {width_, height_};
    problem.domain.periodic = {false, true};
    problem.domain.wall.density = phases_of(problem).gas_density;
    const Vector center{center_line(), static_cast<double>(height_ - 1) / 2};
    problem.initial.regions = {{Phase::liquid, ball(center, nominal_diameter() / 2)}};
    return problem;
  }

  /// Returns the settings that cannot be recovered from the problem alone.
  [[nodiscard]] Json flags() const {
    Json flags = {{"gravity", gravity_},
                  {"offset", start_offset()},
                  {"launch_speed", launch_speed_},
                  {"gas_density", ambient_gas_ ? "ambient" : "flat"}};
    if (diameter_) flags["diameter"] = *diameter_;
    if (launch_spin_ != 0) flags["launch_spin"] = launch_spin_;
    return flags;
  }

  [[nodiscard]] Json notes() const {
    Json notes = {{"flags", flags()}};
    if (fall_) notes["fall"] = nlohmann::json(*fall_);
    return notes;
  }

  /// Returns the part of the summary that needs no result.
  [[nodiscard]] Json setup(const Simulation& simulation) const {
    Json setup = notes();
    if (fall_) setup["parameters"] = describe(simulation);
    return setup;
  }

  void resume(Simulation& simulation) {
    const Json saved = Json::parse(app_.folder().notes_to_resume(app_.program()));
    if (saved.at("flags") != flags()) {
      throw InputError(
          fmt::format("the checkpoint's run had {}, and this one has {}: give the same flags",
                      saved.at("flags").dump(), flags().dump()));
    }
    if (saved.contains("fall")) {
      fall_ = nlohmann::json(saved["fall"]).get<Fall>();
      apply_gravity(simulation);
    }
    read_checkpoint(simulation, app_.folder().path() / ResultFolder::checkpoint_file);
  }

  void apply_gravity(Simulation& simulation) const {
    simulation.set_force({{}, {0, -gravity_}, fall_.value().gas_density});
  }

  /// Lets the drop settle and then releases it. Returns false if the run was stopped before that.
  bool settle_and_release(Simulation& simulation) {
    steady_.on_interval = [this](const SteadyState& /*state*/) {
      return !app_.job().any(stop_.is_made());
    };
    if (settled_ && !app_.resumes()) read_checkpoint(simulation, *settled_);
    if (!settle_drop(app_, simulation, steady_, diameter_)) return false;
    write_checkpoint(simulation, app_.result(settled_file));

    const Drop drop = measure_drop(simulation);
    const double diameter = measure_outline(simulation, drop).diameter;
    // A file given by --settled may hold a larger drop than the flags describe.
    check_offset(diameter - diameter_tolerance);
    const Coexistence flat = simulation.properties().two_phase.value().lattice;
    fall_ = {simulation.step(), ambient_gas_ ? ambient_density(simulation, drop) : flat.gas_density,
             ambient_gas_ ? density_near(simulation, drop.center) : flat.liquid_density, diameter,
             drop.center[1]};
    set_step(simulation, 0);
    // The drop is displaced only now, since the walls push a settling drop back to the centre line.
    if (offset_ != 0) shift_along_x(simulation, start_offset());
    if (launch_speed_ != 0 || launch_spin_ != 0)
      launch_liquid(simulation, {0, -launch_speed_}, launch_spin_);
    apply_gravity(simulation);
    return true;
  }

  HistoryRow observe(const Simulation& simulation) {
    Fall& fall = fall_.value();
    const Drop drop = measure_drop(simulation);
    const auto period = static_cast<double>(height_);
    fall.height = drop.center[1] + period * std::round((fall.height - drop.center[1]) / period);
    const double speed_unit =
        std::sqrt(gravity_ * nominal_diameter() * (fall.liquid_density / fall.gas_density - 1));
    return {{"scaled_time",
             static_cast<double>(simulation.step()) / std::sqrt(nominal_diameter() / gravity_)},
            {"velocity", drop.velocity[1]},
            {"scaled_velocity", drop.velocity[1] / speed_unit},
            {"height", fall.height},
            {"lateral_position", measure_outline(simulation, drop).center_x - center_line()},
            {"lateral_velocity", drop.velocity[0]},
            {"angular_velocity", drop.angular_velocity},
            {"liquid_mass", drop.mass}};
  }

  App& app_;
  ValidationFlags given_;
  StopRequest stop_;
  Index width_ = 256, height_ = 2048, steps_ = 10'000'000;
  double gravity_ = 0.5e-7, offset_ = 0, launch_speed_ = 0, launch_spin_ = 0;
  std::optional<double> diameter_;
  std::optional<Index> seed_;
  std::optional<std::filesystem::path> settled_;
  bool ambient_gas_ = true;
  OutputPlan plan_{1000, 0, 50'000};
  SteadyStateOptions steady_;
  std::optional<Fall> fall_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-droplet",
      "A drop settles without gravity, then falls down a channel. The defaults are "
      "the paper's, and take many hours on a few cores.");
  meniscus::apps::Droplet droplet(app);
  return app.run(argc, argv, [&] { return droplet.run(); });
}
