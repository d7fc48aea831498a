#pragma once

#include <meniscus/solver/detail/block_engine.hpp>
#include <meniscus/solver/detail/fused_schedule.hpp>
#include <meniscus/solver/detail/node_schedule.hpp>

namespace meniscus::detail {

template <class Lattice, class Real>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, Schedule schedule) {
  if (schedule == Schedule::fused) {
    return std::make_unique<BlockEngine<Lattice, Real, FusedSchedule<ParallelLaunch>>>(setup);
  }
  return std::make_unique<BlockEngine<Lattice, Real, NodeSchedule<ParallelLaunch>>>(setup);
}

}  // namespace meniscus::detail
