#include <optional>
#include <string>

#include "common/case_flags.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {
namespace {

/// A command that hands its flags to one of the library's studies.
template <class Options, auto study>
struct PorousCommand : Command {
  explicit PorousCommand(App& of_program) : Command(of_program) {
    flags.option("--axis", options.axis, Names<int>{{0, "x"}, {1, "y"}, {2, "z"}},
                 "Direction of the flow (default x)");
  }

  void add_search_flags() {
    flags.option("--tolerance", options.tolerance, "Relative change at which a result is steady");
    flags.option("--history", options.history,
                 "Intervals that the acceleration remembers, each in two copies of the state");
  }

  void add_wetting_flag() {
    flags.option("--wetting-phase", options.wetting_phase, phase_names(),
                 "Default: gas if the solids' mean contact angle is above 90 degrees");
  }

  ExitStatus run() override {
    Case input = given.read_and_start(app, '-' + split(app.program(), ' ').back());
    input.warnings = app.warnings();
    options.out = app.folder().path();
    options.earlier_results = app.earlier_results();
    options.distribution = app.distribution();
    options.settings = app.settings();
    options.on_start = [](Simulation& /*simulation*/) { StopRequest::catch_signals(); };
    options.on_result = [this](const std::string& line) { app.report(line); };
    options.on_summary = [this](const std::string& text) { app.announce_summary(text); };
    options.on_status = [this](const std::string& text, std::optional<double> share) {
      status = text;
      share_done = share;
    };
    options.control = stop.control();
    options.control.on_progress = [this, shown = Index{0}](const RunProgress& now) mutable {
      if (now.step != now.first_step) app.progress().count(now.step - shown, now.fluid_nodes);
      app.progress().show(fmt::format("step {}, {}", now.step, status), share_done);
      shown = now.step;
    };
    return study(input, options).stopped_early ? app.announce_early_stop() : done;
  }

  CaseFlags given{app};
  StopRequest stop{app};
  Options options;
  std::string status;
  std::optional<double> share_done;
};

struct Permeability : PorousCommand<porous::PermeabilityOptions, porous::permeability> {
  static constexpr const char* description =
      "Drives one phase through the solids of a case, and gives their porosity and Darcy's "
      "permeability. run.steps, if it is given, is the most steps to take.";
  explicit Permeability(App& of_program) : PorousCommand(of_program) {
    given.needs_fluid = false;
    add_search_flags();
  }
};

struct CapillaryPressure
    : PorousCommand<porous::CapillaryPressureOptions, porous::capillary_pressure> {
  static constexpr const char* description =
      "Drains the solids of a case against a porous plate, in steps of pressure, and lets them "
      "imbibe again. run.steps is the most steps to take at each pressure.";
  explicit CapillaryPressure(App& of_program) : PorousCommand(of_program) {
    given.default_model = FluidModel::pseudopotential;
    flags.option("--min-pressure", options.min_pressure,
                 "First capillary pressure (default: by the pores' size)");
    flags.option("--max-pressure", options.max_pressure,
                 "Last capillary pressure (default: by the pores' size)");
    flags.option("--points", options.points,
                 "Pressures from the first to the last, at equal ratios");
    flags.option("--pressures", options.pressures,
                 "Rising capillary pressures, in place of those three");
    flags.option("--extra-points", options.extra_points,
                 "Further imbibition, in equal steps from the first pressure towards 0 (default: "
                 "4, or 0 if that pressure is given)");
    flags.flag("--drainage-only", options.drainage_only, "Leave out the imbibition");
    flags.option("--tolerance", options.tolerance,
                 "Change of saturation in a capillary time that is rest");
    add_wetting_flag();
  }
};

struct RelativePermeability
    : PorousCommand<porous::RelativePermeabilityOptions, porous::relative_permeability> {
  static constexpr const char* description =
      "Drives liquid and vapour together through the solids of a case, at each of several "
      "saturations. run.steps is the most steps to take at each.";
  explicit RelativePermeability(App& of_program) : PorousCommand(of_program) {
    given.default_model = FluidModel::pseudopotential;
    add_search_flags();
    flags.option("--saturations", options.saturations,
                 "The liquid's shares of the connected pores");
    flags.option("--capillary-number", options.capillary_number,
                 "Viscosity times pore speed over surface tension, of the liquid alone (default: "
                 "1e-3, or less if the gas would be fast)");
    add_wetting_flag();
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return App("meniscus-porous",
             "The flow properties of a porous sample, which a case file describes.")
      .run({command<Permeability>("permeability"), command<CapillaryPressure>("capillary-pressure"),
            command<RelativePermeability>("relative-permeability")},
           argc, argv);
}
