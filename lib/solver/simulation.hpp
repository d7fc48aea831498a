#pragma once

#include <memory>
#include <meniscus/model/execution.hpp>
#include <meniscus/model/problem.hpp>
#include <meniscus/model/properties.hpp>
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
/// If ranks share it, all must call alike whatever changes or measures it, or writes or reads its
/// files. An error on any rank is then thrown on all.
class Simulation {
 public:
  /// Checks the problem and lays its initial state. Throws InputError.
  explicit Simulation(const Problem& problem, const Execution& execution = {});
  /// The same on several ranks, which may come from builds for different back ends.
  Simulation(const Problem& problem, const Execution& execution, const Distribution& distribution);
  ~Simulation();
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;

  /// Takes time steps. If the run diverges, throws a RunError that names the step and the node; the
  /// state is then lost, and reading or advancing it throws again.
  void advance(Index steps = 1);

  /// Replaces the external forces from the next step on.
  void set_force(const Force& force);

  /// The steps taken so far.
  [[nodiscard]] Index step() const;
  /// Of this rank's block. It needs no other rank.
  [[nodiscard]] Fields fields() const;

  [[nodiscard]] const Problem& problem() const;
  [[nodiscard]] const Properties& properties() const;
  /// With the schedule that is in use.
  [[nodiscard]] Execution execution() const;
  /// What may spoil the run or its accuracy, each with its fix.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend class detail::Solver;
  std::unique_ptr<detail::Solver> solver_;
};

}  // namespace meniscus
