#pragma once

#include <meniscus/engine/detail/block_engine.hpp>
#include <meniscus/engine/detail/schedules/fused_schedule.hpp>
#include <meniscus/engine/detail/schedules/node_schedule.hpp>

namespace meniscus::detail {

template <class Lattice, class Real>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, Schedule schedule) {
  if (schedule == Schedule::fused) {
    return std::make_unique<BlockEngine<Lattice, Real, FusedSchedule<ParallelLaunch>>>(setup);
  }
  return std::make_unique<BlockEngine<Lattice, Real, NodeSchedule<ParallelLaunch>>>(setup);
}

}  // namespace meniscus::detail
