#include "commands.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {
namespace {

void report_results(App& app, const Problem& problem, const nlohmann::json& summary) {
  // The summary of a failed run has no speed to report.
  if (!summary.contains("mlups")) return;
  const auto number = [&](const char* key) { return summary.at(key).get<double>(); };
  const auto text = [&](double value, Quantity quantity, int digits) {
    return with_symbol(fmt::format("{:.{}g}", value, digits), quantity, problem);
  };
  app.report(fmt::format(
      "{} steps of {} fluid nodes at {:.0f} MLUPS, {:.3g} s in all. At the end{}: density {:.4g} "
      "to "
      "{}, largest speed {} (at its peak {}), mass changed by {:.1e}",
      summary.at("steps").dump(), summary.at("fluid_nodes").dump(), number("mlups"),
      number("seconds"), problem.units ? ", after " + text(number("time"), Quantity::time, 4) : "",
      number("density_min"), text(number("density_max"), Quantity::density, 4),
      text(number("max_speed"), Quantity::velocity, 3),
      text(number("peak_speed"), Quantity::velocity, 3),
      number("mass_final") / number("mass_initial") - 1));
  if (!summary.contains("energy")) return;
  std::string line =
      fmt::format("{} {:.4f} to {:.4f}", problem.units ? "Temperature in K" : "Reduced temperature",
                  number("temperature_min"), number("temperature_max"));
  for (const auto& [name, heat] : summary.at("heat_in").items())
    line += fmt::format(", heat in from {} {}", name, text(heat.get<double>(), Quantity::heat, 4));
  app.report(line);
}

ExitStatus run(App& app, const CaseFlags& given, const StopRequest& stop) {
  // Constructing the options starts the run's clock.
  RunOptions options;
  Case input = given.read_and_start(app);
  input.warnings = app.warnings();
  options.earlier_results = app.earlier_results();
  options.distribution = app.distribution();
  options.control = stop.control();
  options.on_start = [](Simulation& /*simulation*/) { StopRequest::catch_signals(); };
  options.on_summary = [&](const std::string& text) {
    report_results(app, input.problem, nlohmann::json::parse(text));
    app.announce_summary(text);
  };
  return run_case(input, app.folder().path(), options).stopped_early ? app.announce_early_stop()
                                                                     : done;
}

}  // namespace

int run_command(int argc, char** argv) {
  App app("meniscus run", "Simulates the problem of a case file.");
  const CaseFlags given(app);
  const StopRequest stop(app);
  return app.run(argc, argv, [&] { return run(app, given, stop); });
}

}  // namespace meniscus::apps
