#pragma once

#include <meniscus/solver/steady_state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

/// Throws InputError for options with which no search can run.
inline void check_options(const SteadyStateOptions& options) {
  require_positive(options.tolerance, "the steady state's tolerance");
  if (options.interval < 1 || options.history < 1 || options.max_steps < 0) {
    throw InputError(
        "the steady state's interval and history must be at least 1, and its max_steps at least 0");
  }
}

/// Returns the number of intervals that the search remembers.
inline int history_of(const SteadyStateOptions& options) {
  return options.accelerate ? options.history : 0;
}

}  // namespace meniscus::detail
