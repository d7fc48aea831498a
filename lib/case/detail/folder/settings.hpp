#pragma once

#include <meniscus/case/recorder.hpp>
#include <meniscus/io/detail/text/json.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

// The keys of a case that are no part of a checkpoint's identity. A resumed run must keep those
// that describe how the run began, and may change the others. Each value is the text of a JSON
// value.

namespace meniscus::detail {

/// This fixed setting is left out if the file is gone, since a resumed run does not need it.
constexpr const char* file_contents_key = "the contents of initial.file";

/// Returns the initial state, the shapes and names of the bodies, and the other `Scope::start`
/// keys.
NamedValues fixed_settings_of(const Case& input, const CheckedProblem& checked);
/// Returns the keys that may change, apart from those of [output].
NamedValues free_settings_of(const Case& input);
NamedValues settings_of(OutputPlan plan);

/// Compares two values, whose numbers need to agree only to round-off.
bool is_same(const Json& before, const Json& now);

/// Lists the differences, as objects with the members step, key, from and to. A value that is not
/// given is null, and one that is not JSON is taken as a text.
Json changes_between(const NamedValues& before, const NamedValues& now, Index step);

}  // namespace meniscus::detail
