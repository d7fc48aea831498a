#pragma once

#include <filesystem>
#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/solver/steady_state.hpp>
#include <string>

namespace meniscus::detail {

/// How many steps lie between two outputs of each kind; 0 for none before the end.
struct OutputPlan {
  Index history_every = 100;
  Index fields_every = 0;
  Index checkpoint_every = 0;
};

/// A case file, checked. docs/case-file.md has its keys.
struct Case {
  CheckedProblem checked;
  Execution execution;
  Index steps = 0;
  /// Given if the run ends at a steady state.
  std::optional<SteadyStateOptions> steady;
  OutputPlan output;
  bool tracks_drop = false;
  /// Of each region and each solid, in the problem's order; 0 unless it is round.
  std::vector<double> radii, solid_radii;
  std::vector<std::string> mask_warnings;
};

struct CaseUse {
  /// A run that resumes does not read the initial file again.
  bool resumes = false;
  /// See read_any_mask.
  bool mask_signs_ignored = false;
};

/// `settings` have the form table.key=value. Throws an InputError with the file, the line, the key
/// and the fix, or if the ranks have read different cases.
Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings,
               const CaseUse& use, const Ranks& ranks);

/// The library's warnings about the problem, and those that only a whole case shows. The problem
/// must have its survey.
std::vector<std::string> warnings_about(const Case& input);

}  // namespace meniscus::detail
