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
  /// Over all ranks.
  [[nodiscard]] StateRange pooled(const Ranks& ranks) const;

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

/// What only a pass over the nodes tells of a problem. It is the same on all ranks.
struct Survey {
  StateRange start;
  std::vector<RegionFate> regions;
  /// Of each solid, the nodes that ignore its contact angle since it is one node thick there.
  std::vector<Index> thin_nodes;
};

class CheckedProblem;

/// All ranks call it, each with the range of its own nodes' initial state.
Survey survey_of(const Ranks& ranks, const CheckedProblem& checked, const Geometry& geometry,
                 const StateRange& own_start);

}  // namespace meniscus::detail
