#pragma once

#include <cstdint>
#include <functional>
#include <meniscus/collision/scheme.hpp>
#include <meniscus/domain/domain.hpp>
#include <meniscus/domain/side.hpp>
#include <meniscus/models/fluid.hpp>
#include <meniscus/models/heat/heat.hpp>
#include <meniscus/units/units.hpp>
#include <optional>
#include <variant>
#include <vector>

namespace meniscus {

/// A body of one phase in the initial state, such as a drop or a bubble. Across its surface the
/// density follows the model's equilibrium interface profile, so the run starts without a shock.
struct Region {
  /// The phase inside the shape.
  Phase phase = Phase::liquid;
  /// The space that the body occupies.
  Shape shape;
  /// The initial velocity of the body. Default: at rest.
  Vector velocity{};
  /// With heat, the body is brought to this temperature at constant pressure, which changes its
  /// density. Default: the fluid's.
  std::optional<double> reduced_temperature{};
};

/// The macroscopic state of the fluid at one node, in lattice units.
struct NodeState {
  /// The density of the fluid.
  double density = 0;
  /// The velocity of the fluid, in grid spacings per time step.
  Vector velocity{};
  /// The reduced temperature. It is 0 without heat, and in an initial state 0 means the default.
  double temperature = 0;
  /// In an initial state, only the immiscible model takes these two. The liquid's fraction, from 0
  /// to 1, then sets the density. If it is negative, it follows from the density.
  double pressure = 0;
  double liquid_fraction = -1;
};

/// The initial condition. Give either a fill with any number of regions, or a `state` function.
struct Initial {
  /// What fills the domain outside the regions: either a phase at its coexistence density, or any
  /// density given as a number. Default: gas.
  std::variant<Phase, double> fill = Phase::gas;
  /// The drops, bubbles and layers. Where regions overlap, the later one replaces the earlier one.
  std::vector<Region> regions;
  /// Returns the initial state at a position. If it is given, `fill`, `regions` and `velocity` are
  /// ignored.
  std::function<NodeState(const Vector&)> state;
  /// The relative amplitude of random density noise, at least 0 and below 1. Each node's density is
  /// multiplied by a factor between 1 - noise and 1 + noise. The factor depends only on the node
  /// and the seed, so it is the same for any number of ranks or threads.
  double noise = 0;
  /// The seed of the noise.
  std::uint64_t seed = 0;
  /// The initial velocity of the fill. Each region has its own velocity. Default: at rest.
  Vector velocity{};
  /// With heat, the fill is brought to this temperature at constant pressure, which changes its
  /// density. Default: the fluid's.
  std::optional<double> reduced_temperature{};
  /// With heat, this may give the reduced temperature at each position, in place of those of the
  /// fill and the regions. It changes the densities as they do, unless `state` gives those.
  std::function<double(const Vector&)> temperature{};
};

/// The external forces, in lattice units. The force per unit volume at a position x is
///
///   body + gravity (density - reference_density) + field(x)
struct Force {
  /// A uniform force per unit volume, which acts like an imposed pressure gradient.
  Vector body{};
  /// A uniform acceleration, which acts on the density minus `reference_density`.
  Vector gravity{};
  /// The density on which gravity exerts no force. Default: 0 if the initial state holds one phase,
  /// and otherwise the gas density. With the invariant scheme it is 0 for two phases too, unless
  /// gravity has a component along a periodic axis. For the immiscible model see docs/models.md.
  std::optional<double> reference_density;
  /// Returns a force per unit volume that varies in space but not in time. It is evaluated once for
  /// each node, and stored. Default: none.
  std::function<Vector(const Vector&)> field;
};

/// The complete description of a flow problem, in lattice units. It is a plain value, and is not
/// validated until a `Simulation` is constructed from it.
struct Problem {
  /// The grid and the boundary conditions on its sides.
  Domain domain;
  /// The equation of state, the temperature and the viscosity.
  Fluid fluid;
  /// The numerical parameters of the collision.
  Scheme scheme;
  /// The solid bodies within the domain.
  std::vector<Solid> solids;
  /// The external forces.
  Force force;
  /// The state at step 0.
  Initial initial;
  /// The conditions on sides that are not periodic. A side that is not listed is `Domain::wall`.
  std::vector<Side> sides{};
  /// If this is given, the temperature is a field. Default: the fluid's temperature everywhere.
  std::optional<Heat> heat{};
  /// If this is given, field files and the history are written in SI. The problem itself, and every
  /// value that a function takes or returns, stays in lattice units. `from_si` sets it.
  std::optional<Units> units{};
  /// Whether this continues a run that began under the defaults of an earlier release, which
  /// CHANGELOG.md lists. `read_case` and `read_checkpoint` set it from the checkpoint.
  bool has_earlier_defaults = false;
};

}  // namespace meniscus
