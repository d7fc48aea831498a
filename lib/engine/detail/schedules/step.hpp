#pragma once

#include <meniscus/engine/detail/heat/heat_sweep.hpp>
#include <meniscus/models/pseudopotential/detail/walls/fluid_walls.hpp>

namespace meniscus::detail {

/// A schedule may do a part of the second step of a pair during the first.
enum class Turn { alone, first, second };

/// What a schedule is given for one step. The engine calls its `collide_border`, `sweep`,
/// `finish_sent_nodes` and `finish` in this order, and passes messages between the calls.
template <class State>
struct Step {
  const State& state;
  const BoundaryRules<typename State::Real>& rules;
  const HeatSweep<typename State::Real>& heat;
  Turn turn;
};

}  // namespace meniscus::detail
