#pragma once

#include <meniscus/models/immiscible/detail/start/sketch.hpp>

namespace meniscus::detail {

/// Returns the pressure of an open side at the start, and after its ramp.
std::array<double, 2> pressures_of(const Side& side, const std::vector<Side>& all);

/// The pressure with which the regions of a problem start, so that no sound rings. It makes the
/// acceleration (F - grad p) / rho free of divergence, and jumps by Laplace's pressure at each
/// interface. It is found on a `Sketch`, and keeps references to its arguments.
class StartPressure {
 public:
  StartPressure(const Problem& problem, const Mixture& mixture, double reference_density);

  /// Whether anything gives a problem's start a pressure.
  static bool is_needed(const Problem& problem);

  /// Several threads may call this at once, unless a region is a user's function.
  [[nodiscard]] double at(const Vector& position) const;

 private:
  /// The flow from one cell to another is conductance (p - p of the other + rise). The other is
  /// `outside` at a side, where its pressure counts as 0.
  struct Link {
    static constexpr Index outside = -1;
    Index from, to;
    double conductance, rise;
  };

  [[nodiscard]] std::optional<Link> link_of(Index cell, int face) const;
  [[nodiscard]] Vector uniform_force_on(double density) const;
  void solve(const std::vector<Link>& links);
  void choose_level();

  const Problem& problem_;
  const Mixture& mixture_;
  double reference_density_;
  Sketch sketch_;
  std::vector<double> pressures_;
};

}  // namespace meniscus::detail
