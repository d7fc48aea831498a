#pragma once

#include "common/case_flags.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {

struct RunCase : Command {
  static constexpr const char* description = "Simulates the problem of a case file.";
  using Command::Command;

  CaseFlags given{app};
  StopRequest stop{app};

  ExitStatus run() override {
    // Constructing the options starts the run's clock.
    RunOptions options;
    Case input = given.read_and_start(app);
    input.warnings = app.warnings();
    options.earlier_results = app.earlier_results();
    options.distribution = app.distribution();
    options.control = stop.control();
    options.on_start = [](Simulation& /*simulation*/) { StopRequest::catch_signals(); };
    options.on_summary = [&](const std::string& text) {
      report_results(input.problem, Json::parse(text));
      app.announce_summary(text);
    };
    const bool stopped = run_case(input, app.folder().path(), options).stopped_early;
    return stopped ? app.announce_early_stop() : done;
  }

  void report_results(const Problem& problem, const Json& summary) {
    // The summary of a failed run has no speed to report.
    if (!summary.has("mlups")) return;
    const auto number = [&](const char* key) { return summary[key].number(); };
    const auto text = [&](const char* key, Quantity quantity, int digits) {
      return with_symbol(number(key), quantity, problem, digits);
    };
    app.report(fmt::format(
        "{:.0f} steps of {:.0f} fluid nodes at {:.0f} MLUPS, {:.3g} s in all. At the end{}: "
        "density {:.4g} to {}, largest speed {} (at its peak {}), mass changed by {:.1e}",
        number("steps"), number("fluid_nodes"), number("mlups"), number("seconds"),
        problem.units ? ", after " + text("time", Quantity::time, 4) : "", number("density_min"),
        text("density_max", Quantity::density, 4), text("max_speed", Quantity::velocity, 3),
        text("peak_speed", Quantity::velocity, 3),
        number("mass_final") / number("mass_initial") - 1));
    if (!summary.has("energy")) return;
    std::string line = fmt::format("{} {:.4f} to {:.4f}",
                                   problem.units ? "Temperature in K" : "Reduced temperature",
                                   number("temperature_min"), number("temperature_max"));
    for (const Cell& heat : summary["heat_in"].members())
      line += fmt::format(", heat in from {} {}", heat.name,
                          with_symbol(heat.value.number(), Quantity::heat, problem, 4));
    app.report(line);
  }
};

}  // namespace meniscus::apps
