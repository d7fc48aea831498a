#pragma once

#include <memory>
#include <meniscus/engine/execution.hpp>
#include <meniscus/models/properties.hpp>
#include <meniscus/problem/problem.hpp>
#include <meniscus/solver/distribution.hpp>
#include <meniscus/solver/fields.hpp>
#include <string>
#include <vector>

namespace meniscus {

namespace detail {
class Solver;
}

/// A problem being solved. It must be destroyed before the `Runtime`.
///
/// If ranks share it, all must make the same calls to change or measure it, or to write or read its
/// files. An error on any rank is then thrown on all.
class Simulation {
 public:
  /// Checks a problem, and sets up its initial state at step 0.
  /// @param problem What to solve. It is copied.
  /// @param execution The precision and the schedule.
  /// @throws InputError if the problem cannot be run or does not fit into memory.
  /// @throws RunError if Kokkos is not running.
  explicit Simulation(const Problem& problem, const Execution& execution = {});
  /// Does the same on several ranks, which may come from builds for different back ends.
  /// @param problem What to solve, which must be the same on every rank.
  /// @param execution The precision, which must be the same on every rank, and the schedule.
  /// @param distribution The ranks, and how the grid is divided among them.
  /// @throws InputError as above, and also if the ranks disagree or cannot share the grid.
  /// @throws RunError if Kokkos is not running.
  Simulation(const Problem& problem, const Execution& execution, const Distribution& distribution);
  ~Simulation();
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;

  /// Takes time steps.
  /// @param steps How many to take.
  /// @throws InputError if that number is negative.
  /// @throws RunError if the run diverges, naming the step and the node. The state is then lost,
  /// and reading or advancing it throws again until `set_state` or `read_checkpoint` replaces it.
  void advance(Index steps = 1);

  /// Replaces the external forces from the next step on. A field from `set_force_field` stays.
  /// @param force The new forces.
  /// @throws InputError, and keeps the old forces, if a value is not finite or the ranks disagree,
  /// or if `force.field` is given beside a field from `set_force_field`.
  void set_force(const Force& force);

  /// Replaces one of the problem's sides from the next step on. This is quick if the side stays
  /// open and keeps its place, shape and profile. Any other change takes as long as the set-up.
  /// @param index The place of the side in `Problem::sides`.
  /// @param side The new condition. Its `ramp_steps` still count from the start of the run.
  /// @throws InputError, and keeps the old side, if there is no such index, if the side cannot be
  /// run, or if the ranks disagree.
  /// @throws RunError if the run has diverged.
  void set_side(std::size_t index, const Side& side);

  /// Returns the number of steps taken so far.
  [[nodiscard]] Index step() const;
  /// Copies the density and the velocity of this rank's block to the host. It needs no other rank.
  /// @throws RunError if the run has diverged.
  [[nodiscard]] Fields fields() const;
  /// Returns the number of fluid nodes in the whole grid.
  [[nodiscard]] Index fluid_nodes() const;

  /// Returns the problem as it was given, with the latest forces and sides.
  [[nodiscard]] const Problem& problem() const;
  /// Returns what follows from the fluid and the scheme.
  [[nodiscard]] const Properties& properties() const;
  /// Returns the precision, and the schedule that is in use.
  [[nodiscard]] Execution execution() const;
  /// Returns what may spoil the run or its accuracy. Each warning says how to avoid it.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend class detail::Solver;
  std::unique_ptr<detail::Solver> solver_;
};

}  // namespace meniscus
