#pragma once

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/detail/field_registry.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/parallel/detail/ranks.hpp>

namespace meniscus::detail {

inline Index bytes_of(Precision precision) { return precision == Precision::float64 ? 8 : 4; }

/// Returns a rank's block, with rows that start on cache lines.
Block aligned_block(const Decomposition& decomposition, int rank, Precision precision);

/// Returns the optional fields that a problem needs from the start.
std::vector<Field> optional_fields_of(const Problem& problem);

/// Estimates the memory of a block's fields. The boundaries are not counted.
double state_bytes(const Block& block, Precision precision,
                   const std::vector<Field>& optional = {});

/// Throws InputError, before anything is allocated, if this machine cannot hold its ranks' blocks.
void require_memory(const Ranks& ranks, const Block& block, Precision precision,
                    const std::vector<Field>& optional = {});

/// Returns the memory of the copies of the populations that a steady-state search keeps. `history`
/// is the number of intervals that Anderson acceleration remembers, and 0 without acceleration.
double bytes_of_copies(const Block& block, int history);
/// Throws InputError if this machine cannot hold those copies beside the fields.
void require_memory_for_copies(const Ranks& ranks, const Block& block, int history);

}  // namespace meniscus::detail
