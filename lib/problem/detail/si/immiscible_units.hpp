#pragma once

#include <functional>
#include <meniscus/problem/si.hpp>

namespace meniscus::detail {

/// What a case file knows that bears on the time step, but that a problem in SI cannot hold.
struct SiExtras {
  /// The ramp of each side, in s.
  std::vector<double> ramp_times;
  /// Gives a problem that is on the grid its images and meshes.
  std::function<void(Problem&)> add_shapes;
  /// A run that has begun is not refused for what its flow may do.
  bool is_resumed = false;
};

/// Gives a problem that is still in SI the lattice's two fluids, and returns their units. The
/// denser has the density 1, and the time step is the longest that the flow allows.
Units match_mixture(Problem& problem, StatedUnits stated, const SiExtras& extras);

/// Throws InputError if the vapour of a pseudopotential problem, which is on the lattice, would be
/// so compressed by its own flow that the immiscible model must take its place.
void refuse_compressed_vapour(Problem problem, const StatedUnits& stated, const SiExtras& extras);

/// Is `from_si` for a case file.
Problem from_si_with(Problem problem, const StatedUnits& stated, bool needs_fluid,
                     const SiExtras& extras);

}  // namespace meniscus::detail
