#pragma once

#include <meniscus/case/detail/case_file.hpp>

#include "common/app.hpp"

namespace meniscus::apps {

/// The arguments that `run` and `check` share.
struct CaseFlags {
  explicit CaseFlags(App& app) {
    app.flags().option("case", "CASE.toml", "The case file",
                       [this](const std::string& name) { path = name; });
    app.flags().option("--set", "TABLE.KEY=VALUE", "Replace a value of the case; may be repeated",
                       [this](const std::string& setting) { settings.push_back(setting); });
    app.add_distribution_flags();
  }

  [[nodiscard]] detail::Case read(App& app, const detail::CaseUse& use = {}) const {
    detail::Case input = detail::read_case(path, settings, use, app.ranks());
    for (const std::string& warning : input.mask_warnings) app.warn(warning);
    return input;
  }

  std::filesystem::path path;
  std::vector<std::string> settings;
};

/// Completes a case with what a pass over its nodes has found, and gives its warnings.
inline void warn_of(App& app, detail::Case& input, const detail::Survey& survey) {
  input.checked.set_survey(survey);
  for (const std::string& warning : warnings_about(input)) app.warn(warning);
}

/// Every resolved parameter of a case.
Json parameters_of(const detail::Case& input);

// Each takes the arguments that follow the program's name, and returns the exit status.
int run_command(int argc, char** argv);
int check_command(int argc, char** argv);
int eos_command(int argc, char** argv);

}  // namespace meniscus::apps
