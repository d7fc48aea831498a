#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/solver/detail/steady/steady_options.hpp>

// What `check_case` and `run_case` both do with a case. `checked` is the case's problem.

namespace meniscus::detail {

/// The name under which `run_case` writes its summary and its checkpoints.
constexpr const char* runner_name = "meniscus run";
/// A checkpoint without this note is of a run that took the signed samples of a mask as unsigned.
constexpr const char* signed_masks_note = "signed_masks";
/// A checkpoint without this note is of a run that smoothed each solid's mask by itself.
constexpr const char* joined_masks_note = "joined_masks";
/// With heat, this note has the density of the fill, which a resumed run does not read from a file.
constexpr const char* fill_density_note = "fill_density";

/// Checks what a case has beyond its problem, also that all ranks agree on it. Throws InputError.
void check_run_parameters(const Ranks& ranks, const Case& input, const CheckedProblem& checked);

/// Returns every resolved parameter. The problem must have its survey.
Json describe(const Case& input, const CheckedProblem& checked);

/// Returns the warnings about the problem, and those that only a whole case shows. The problem must
/// have its survey.
std::vector<std::string> warnings_about(const Case& input, const CheckedProblem& checked);

/// Returns the changes that would make a sound case more accurate. The problem must have its
/// survey.
std::vector<std::string> suggestions_for(const CheckedProblem& checked);

}  // namespace meniscus::detail
