#pragma once

#include <cmath>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/problem/problem.hpp>
#include <vector>

namespace meniscus::detail {

/// The extreme values of a state over its fluid nodes.
struct StateRange {
  void include(const NodeState& state);
  void merge(const StateRange& other);
  [[nodiscard]] bool has_both_fluids() const { return least_liquid < 0.99 && most_liquid > 0.01; }
  [[nodiscard]] StateRange over_all_ranks(const Ranks& ranks) const;

  double lightest = HUGE_VAL, densest = 0;
  double fastest = 0;
  /// The reduced temperatures. Without heat they keep these values.
  double coldest = HUGE_VAL, hottest = 0;
  /// The liquid's fractions, which only the immiscible model sets.
  double least_liquid = 1, most_liquid = 0;
};

/// What becomes of a region of the initial state.
enum class RegionFate {
  shows,
  has_no_fluid_node,
  /// Later regions cover it.
  covered,
  /// It has the same phase, velocity and temperature as the fluid that it replaces.
  changes_nothing,
};

/// The facts about a problem that can be found only by visiting its nodes. All ranks hold the same
/// survey.
struct Survey {
  /// It includes the phases that open sides bring in.
  StateRange start;
  std::vector<RegionFate> regions;
  /// For each solid, this counts the nodes at which it is one node thick, so that its contact angle
  /// has no effect.
  std::vector<Index> thin_nodes;
  /// Whether each solid passes between two fluid nodes.
  std::vector<bool> cuts_links;
  Index fluid_nodes = 0;
  /// These have one entry for each side; see `find_dead_ends`.
  std::vector<Opening> openings;
  std::vector<bool> is_dead_end;
};

class CheckedProblem;
class InitialState;

/// Surveys the problem. All ranks must call it, each with the range of the initial state over its
/// own nodes.
Survey survey_of(const Ranks& ranks, const CheckedProblem& checked, const Geometry& geometry,
                 const Boundaries& boundaries, const InitialState& initial,
                 const StateRange& own_start);

}  // namespace meniscus::detail
