#pragma once

#include <cstdint>
#include <functional>
#include <meniscus/domain/domain.hpp>
#include <meniscus/physics/scheme.hpp>
#include <meniscus/thermo/fluid.hpp>
#include <optional>
#include <variant>
#include <vector>

namespace meniscus {

enum class Phase { gas, liquid };

/// A body of one phase. Its surface gets the model's own interface profile.
struct Region {
  Phase phase = Phase::liquid;
  Shape shape;
  Vector velocity{};
};

struct NodeState {
  double density = 0;
  Vector velocity{};
};

struct Initial {
  /// What fills the domain outside the regions: a phase, or a density.
  std::variant<Phase, double> fill = Phase::gas;
  /// A later region covers an earlier one.
  std::vector<Region> regions;
  /// The state at any position. When given, it takes the place of the regions and the fill.
  std::function<NodeState(const Vector&)> state;
  /// Multiplies each node's density by a factor between 1 - noise and 1 + noise, which depends on
  /// the node and the seed alone.
  double noise = 0;
  std::uint64_t seed = 0;
  /// Of the fill. A region has its own.
  Vector velocity{};
};

/// The external forces, which add up.
struct Force {
  /// A constant force density.
  Vector body{};
  /// An acceleration that acts on the density minus `reference_density`.
  Vector gravity{};
  /// Default: 0 if the initial state holds one phase, and otherwise the gas density.
  std::optional<double> reference_density;
  /// A force density that varies in space. It is evaluated once at each node.
  std::function<Vector(const Vector&)> field;
};

/// A whole problem, in lattice units. `Simulation` checks it.
struct Problem {
  Domain domain;
  Fluid fluid;
  Scheme scheme;
  std::vector<Solid> solids;
  Force force;
  Initial initial;
};

}  // namespace meniscus
