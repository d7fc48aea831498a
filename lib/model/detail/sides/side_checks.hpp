#pragma once

#include <meniscus/model/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Checks one side by itself and against those before it. Throws InputError.
void check_side(const CheckedProblem& checked, std::size_t index);

/// Throws InputError unless a name is empty or can head a column of the history.
void check_name(const std::string& name);

/// Returns how a message refers to a side, such as "the velocity side at x-".
std::string side_text(const Side& side);

/// Returns the name of each side in the history: its own, or else its place.
std::vector<std::string> side_labels(const std::vector<Side>& sides);

}  // namespace meniscus::detail
