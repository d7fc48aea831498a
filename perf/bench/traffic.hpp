#pragma once

#include <meniscus/solver/simulation.hpp>

namespace meniscus::perf {

/// Returns the bytes of a node's populations.
double bytes_of_populations(const Simulation& simulation);

/// Returns the bytes that the update of a fluid node must read and write, without its boundaries.
/// See "Bytes moved in an update" in docs/performance.md.
double bytes_per_update(const Simulation& simulation);

}  // namespace meniscus::perf
