#pragma once

#include <array>
#include <meniscus/meniscus.hpp>

namespace meniscus::test {

/// The paper's equations as printed, with full matrices, two grids and its numbering of directions.
/// It shares no code with the library. Van der Waals only; walls are halfway, at the domain's
/// sides.
class PaperSolver {
 public:
  /// Takes its parameters from the problem, which must give epsilon, and its state from `start`.
  PaperSolver(Problem problem, Fields start);

  void advance(Index steps);
  [[nodiscard]] const Fields& fields() const { return fields_; }

 private:
  using Nine = std::array<double, 9>;

  [[nodiscard]] std::optional<std::size_t> neighbour(std::size_t node, std::size_t i) const;
  [[nodiscard]] double psi(double rho) const;
  [[nodiscard]] Vector interaction_force(std::size_t node) const;
  [[nodiscard]] Vector total_force(std::size_t node) const;
  [[nodiscard]] Nine equilibrium(std::size_t node) const;
  [[nodiscard]] Nine force_term(std::size_t node) const;
  [[nodiscard]] Nine source_term(std::size_t node) const;
  [[nodiscard]] Nine rates() const;
  void update_fields();

  Problem problem_;
  Fields fields_;
  std::vector<Nine> f_;
};

}  // namespace meniscus::test
