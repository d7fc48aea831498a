#pragma once

#include <cmath>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/model/problem.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

namespace meniscus::detail {

/// The bounds of a state, over its fluid nodes.
struct StateRange {
  void include(const NodeState& state);
  void merge(const StateRange& other);
  [[nodiscard]] StateRange over_all_ranks(const Ranks& ranks) const;

  double lightest = HUGE_VAL, densest = 0;
  double fastest = 0;
};

/// What becomes of a region of the initial state.
enum class RegionFate {
  shows,
  has_no_fluid_node,
  covered,          // by later regions
  changes_nothing,  // it lies in its own phase, at its own velocity
};

/// What can be learnt of a problem only by a pass over its nodes. It is the same on all ranks.
struct Survey {
  StateRange start;
  std::vector<RegionFate> regions;
  /// For each solid, the number of nodes at which it is one node thick and ignores its contact angle.
  std::vector<Index> thin_nodes;
};

class CheckedProblem;
class InitialState;

/// All ranks call it, each with the range of its own nodes' initial state.
Survey survey_of(const Ranks& ranks, const CheckedProblem& checked, const Geometry& geometry, const InitialState& initial, const StateRange& own_start);

}  // namespace meniscus::detail
