#pragma once

#include <meniscus/problem/si.hpp>

namespace meniscus::detail {

/// Gives a problem that is still in SI the lattice's two fluids, and returns their units. The
/// denser has the density 1, and the time step is the longest that the flow allows.
Units match_mixture(Problem& problem, StatedUnits stated, const std::vector<double>& ramp_times);

/// Is `from_si`, for sides whose ramps are known in seconds, as those of a case file are.
Problem from_si_with_ramps(Problem problem, const StatedUnits& stated, bool needs_fluid,
                           const std::vector<double>& ramp_times);

}  // namespace meniscus::detail
