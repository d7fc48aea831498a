#pragma once

#include <meniscus/model/detail/checked_problem.hpp>
#include <optional>
#include <string>

namespace meniscus::detail {

/// Returns a warning if the relaxation times and the density ratio lie outside the range in which
/// runs were stable. It names the nearest values within that range. See docs/method.md.
std::optional<std::string> stable_range_warning(const CheckedProblem& checked);

}  // namespace meniscus::detail
