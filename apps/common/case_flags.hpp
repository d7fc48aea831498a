#pragma once

#include "common/app.hpp"

namespace meniscus::apps {

/// The arguments of a command that reads a case file.
struct CaseFlags {
  explicit CaseFlags(App& app) {
    app.flags().option("case", "CASE.toml", "The case file",
                       [this](const std::string& name) { path = name; });
    app.flags().option("--set", "TABLE.KEY=VALUE", "Replace a value of the case; may be repeated",
                       [this](const std::string& setting) { settings.push_back(setting); });
    app.add_distribution_flags();
  }

  [[nodiscard]] Case read(App& app,
                          const std::optional<std::filesystem::path>& checkpoint = {}) const {
    Case input = read_case(
        path, {settings, app.job().communicator(), checkpoint, needs_fluid, default_model});
    for (const std::string& warning : input.warnings) app.warn(warning);
    app.add_inputs(input.inputs);
    return input;
  }

  /// Reads the case and starts the back end, in a folder that is named after the case. The case
  /// comes first, so that bad input is reported early, unless reading it needs the folder's
  /// checkpoint.
  [[nodiscard]] Case read_and_start(App& app, const std::string& suffix = "") const {
    const std::string name = path.stem().string() + suffix;
    if (!app.resumes()) {
      Case input = read(app);
      app.start(name);
      return input;
    }
    app.start(name);
    return read(app, app.folder().path() / ResultFolder::checkpoint_file);
  }

  std::filesystem::path path;
  std::vector<std::string> settings;
  bool needs_fluid = true;
  std::optional<FluidModel> default_model;
};

/// Writes a value that is already in the units of its case, with their symbol if they are SI.
inline std::string with_symbol(double value, Quantity quantity, const Problem& problem,
                               int digits) {
  std::string number = fmt::format("{:.{}g}", value, digits);
  if (!problem.units || quantity == Quantity::number) return number;
  return number + ' ' + symbol_of(quantity, static_cast<int>(problem.domain.size.size()));
}

/// Writes a value that is in lattice units in those of its case.
inline std::string amount(double value, Quantity quantity, const Problem& problem, int digits = 6) {
  return with_symbol(value * unit_of(quantity, problem.units), quantity, problem, digits);
}

}  // namespace meniscus::apps
