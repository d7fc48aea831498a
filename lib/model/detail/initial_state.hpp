#pragma once

#include <meniscus/model/detail/checked_problem.hpp>

namespace meniscus::detail {

/// The density and velocity that a fluid node starts with. Throws InputError if they cannot be run.
NodeState initial_state(const CheckedProblem& checked, const Coordinates& node);

}  // namespace meniscus::detail
