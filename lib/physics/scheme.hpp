#pragma once

#include <optional>

namespace meniscus {

/// The third-order source term Q_m of the collision.
enum class Source {
  improved,  ///< Huang, Huang and Li (2026): no false slip at a moving interface
  original,  ///< Huang and Wu (2016)
  none,      ///< Guo forcing alone; epsilon and k1 are 0
};

/// The free entries of the diagonal collision matrix, each between 0 and 2. The shear rate s_p is
/// 1 / Fluid::tau, and the rates of the conserved moments have no effect.
struct Rates {
  /// s_e, which sets the bulk viscosity. Default: s_p.
  std::optional<double> bulk;
  /// s_q. Default: (1/s_q - 1/2) (1/s_p - 1/2) = 1/12.
  std::optional<double> third_order;
  /// s_epsilon. Default: s_e.
  std::optional<double> fourth_order;
};

struct Scheme {
  Source source = Source::improved;
  /// Tunes the coexisting densities. Default: the value that gives Maxwell's on the lattice.
  std::optional<double> epsilon;
  /// Tunes the surface tension, which is proportional to 1 - 6 k1. Default: -epsilon / 16.
  std::optional<double> k1;
  Rates rates;
};

}  // namespace meniscus
