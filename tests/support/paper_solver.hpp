#pragma once

#include <array>
#include <meniscus/meniscus.hpp>

namespace meniscus::test {

/// A reference solver that implements the paper's equations as printed, with full matrices, two
/// grids and the paper's numbering of directions. It shares no code with the library. It supports
/// only the van der Waals fluid, and halfway bounce-back walls at the sides of the domain.
class PaperSolver {
 public:
  using Nine = std::array<double, 9>;

  /// What a collision depends on. `psi` and `rates` are in the paper's order.
  struct Node {
    double density;
    Vector velocity, force;
    Nine psi, rates;
  };
  /// The paper's m_eq, F_m and Q_m.
  struct Terms {
    Nine equilibrium, force, source;
  };
  /// The ways in which a scheme may depart from the paper's. Either may be empty.
  struct Changes {
    std::function<double(double)> tau_at_density;
    std::function<void(const Node&, Terms&)> change_terms;
  };

  /// Takes its parameters from the problem, which must give epsilon, and its state from `start`.
  PaperSolver(Problem problem, Fields start, Changes changes = {});

  void advance(Index steps);
  [[nodiscard]] const Fields& fields() const { return fields_; }

 private:
  [[nodiscard]] std::optional<std::size_t> neighbour(std::size_t node, std::size_t i) const;
  [[nodiscard]] double psi(double rho) const;
  [[nodiscard]] Vector interaction_force(std::size_t node) const;
  [[nodiscard]] Vector total_force(std::size_t node) const;
  [[nodiscard]] Nine equilibrium(std::size_t node) const;
  [[nodiscard]] Nine force_term(std::size_t node) const;
  [[nodiscard]] Nine source_term(std::size_t node) const;
  [[nodiscard]] Nine rates(std::size_t node) const;
  [[nodiscard]] Nine psi_around(std::size_t node) const;
  void update_fields();

  Problem problem_;
  Fields fields_;
  Changes changes_;
  std::vector<Nine> f_;
};

}  // namespace meniscus::test
