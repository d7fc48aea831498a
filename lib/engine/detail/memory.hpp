#pragma once

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/solver/steady_state.hpp>

namespace meniscus::detail {

inline Index bytes_of(Precision precision) { return precision == Precision::float64 ? 8 : 4; }

/// A rank's block, with rows that start on cache lines.
Block aligned_block(const Decomposition& decomposition, int rank, Precision precision);

/// The memory that a block's state takes, without its boundaries.
double state_bytes(const Block& block, Precision precision, bool has_force_field);

/// Throws InputError, before anything is allocated, if this machine cannot hold its ranks' blocks.
void require_memory(const Ranks& ranks, const Block& block, Precision precision,
                    bool has_force_field);
/// Likewise for the copies of the populations that a steady-state search keeps.
void require_memory_for_copies(const Ranks& ranks, const Block& block,
                               const SteadyStateOptions& options);
double bytes_of_copies(const Block& block, const SteadyStateOptions& options);

}  // namespace meniscus::detail
