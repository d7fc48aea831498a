#pragma once

#include <filesystem>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/solver/detail/solver.hpp>

// Decides whether a checkpoint belongs to the problem at hand.

namespace meniscus::detail {

/// Returns all that must be the same for a run to go on as it would have without a break.
Json identity_of(const Solver& solver, const CheckedProblem& checked);

/// A header without this key is of a run that has `Problem::has_earlier_defaults`.
constexpr const char* defaults_key = "defaults";
/// Throws InputError if the file is no checkpoint, or is damaged.
Json checkpoint_header(const std::filesystem::path& checkpoint);

/// Numbers need to agree only closely, because another build rounds differently.
bool agree(const Json& saved, const Json& now);

/// Returns the solver's problem with the defaults of a checkpoint's run. Throws an InputError that
/// names the first difference from the checkpoint's header.
CheckedProblem problem_to_resume(const Json& header, const Solver& solver,
                                 const std::filesystem::path& path);

/// Returns the model that wrote a checkpoint.
FluidModel model_in(const Json& header);

}  // namespace meniscus::detail
