#pragma once

#include <meniscus/engine/detail/block_engine.hpp>
#include <meniscus/engine/detail/schedules/fused_schedule.hpp>
#include <meniscus/engine/detail/schedules/sparse_node_schedule.hpp>

namespace meniscus::detail {

template <class Lattice, class Real, Storage Kind>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, Schedule schedule) {
  constexpr bool is_sparse = Kind == Storage::sparse;
  using Sites = std::conditional_t<is_sparse, SparseSites<Lattice>, DenseSites>;
  using ByNode = std::conditional_t<is_sparse, SparseNodeSchedule<ParallelLaunch>,
                                    NodeSchedule<ParallelLaunch>>;
  if (schedule == Schedule::fused)
    return std::make_unique<BlockEngine<Lattice, Real, Sites, FusedSchedule<ParallelLaunch>>>(
        setup);
  return std::make_unique<BlockEngine<Lattice, Real, Sites, ByNode>>(setup);
}

}  // namespace meniscus::detail
