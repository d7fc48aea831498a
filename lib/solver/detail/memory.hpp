#pragma once

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/execution.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

inline Index bytes_of(Precision precision) { return precision == Precision::float64 ? 8 : 4; }

/// Returns a rank's block, with rows that start on cache lines.
Block aligned_block(const Decomposition& decomposition, int rank, Precision precision);

/// What the memory of a block depends on.
struct MemoryPlan {
  Block block;
  Precision precision;
  Storage storage;  // dense or sparse
  Index fluid_nodes;
  int values_per_node;
};

/// Resolves `Storage::automatic`. If the runs are not known, the choice that needs least memory is
/// assumed.
MemoryPlan plan_memory(const Problem& problem, const Block& block, const Execution& execution,
                       Index fluid_nodes, std::optional<Index> runs = {});
MemoryPlan plan_memory(const Problem& problem, const Geometry& geometry,
                       const Execution& execution);

/// Estimates the memory of a block's fields. The boundaries are not counted.
double state_bytes(const MemoryPlan& plan);

/// Throws InputError if this machine, or this rank's GPU, cannot hold the blocks of its ranks.
void require_memory(const Ranks& ranks, const MemoryPlan& plan);
/// Makes the same check from a sample of the nodes, so that a grid which is far too large is
/// refused before anything is allocated.
void require_likely_memory(const Ranks& ranks, const CheckedProblem& checked, const Block& block,
                           const Execution& execution);

/// Returns the memory of the copies of the populations that a steady-state search keeps. `history`
/// is the number of intervals that Anderson acceleration remembers, and 0 without acceleration.
double bytes_of_copies(const MemoryPlan& plan, int history);
/// Throws InputError if it cannot hold those copies beside the fields.
void require_memory_for_copies(const Ranks& ranks, const MemoryPlan& plan, int history);

}  // namespace meniscus::detail
