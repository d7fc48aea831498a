#include "commands.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {
namespace {

/// Reads the case and starts the back end. Bad input is found first, unless the checkpoint in the
/// result folder is needed to read the case.
Case start_case(App& app, const CaseFlags& given) {
  if (!app.resumes()) {
    Case input = given.read(app);
    app.start(given.path.stem());
    return input;
  }
  app.start(given.path.stem());
  return given.read(app, app.folder().path() / ResultFolder::checkpoint_file);
}

void report_results(App& app, const Json& summary) {
  if (!summary.contains("mlups")) return;  // the run has failed
  const auto number = [&](const char* key) { return summary.at(key).get<double>(); };
  app.report(fmt::format(
      "{} steps of {} fluid nodes at {:.0f} MLUPS, {:.3g} s in all. At the end: density {:.4g} to "
      "{:.4g}, largest speed {:.3g} (at its peak {:.3g}), mass changed by {:.1e}",
      summary.at("steps").dump(), summary.at("fluid_nodes").dump(), number("mlups"), number("seconds"),
      number("density_min"), number("density_max"), number("max_speed"), number("peak_speed"),
      number("mass_final") / number("mass_initial") - 1));
}

ExitStatus run(App& app, const CaseFlags& given, const StopRequest& stop) {
  RunOptions options;  // which starts the clock
  Case input = start_case(app, given);
  input.warnings = app.warnings();
  options.earlier_results = app.earlier_results();
  options.distribution = app.distribution();
  options.control = stop.control();
  options.on_start = [](Simulation& /*simulation*/) { StopRequest::catch_signals(); };
  options.on_summary = [&](const std::string& text) {
    report_results(app, Json::parse(text));
    app.announce_summary(text);
  };
  return run_case(input, app.folder().path(), options).stopped_early ? app.announce_early_stop() : done;
}

}  // namespace

int run_command(int argc, char** argv) {
  App app("meniscus run", "Simulates the problem of a case file.");
  const CaseFlags given(app);
  const StopRequest stop(app);
  return app.run(argc, argv, [&] { return run(app, given, stop); });
}

}  // namespace meniscus::apps
