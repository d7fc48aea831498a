#pragma once

#include <cstdint>
#include <meniscus/engine/detail/engine.hpp>

// Sums over the fluid nodes of one block, taken on the device. Their terms are always added in the
// same order, so the results do not depend on the number of threads.

namespace meniscus::detail {

/// A sum that keeps its rounding error (Knuth's TwoSum), since the total mass must be known more
/// exactly than the solver conserves it.
struct CompensatedSum {
  MENISCUS_INLINE void add(double term) {
    const double next = sum + term;
    const double added = next - sum;
    error += (sum - (next - added)) + (term - added);
    sum = next;
  }
  MENISCUS_INLINE void add(const CompensatedSum& other) {
    add(other.sum);
    error += other.error;
  }
  [[nodiscard]] double value() const { return sum + error; }

  double sum = 0, error = 0;
};

MENISCUS_INLINE void add_each(Array<double, 3>& sums, const Array<double, 3>& terms) {
  for (int a = 0; a < 3; ++a) sums[a] += terms[a];
}

struct FlowSums {
  MENISCUS_INLINE void add(const FlowSums& other) {
    mass.add(other.mass);
    liquid_volume += other.liquid_volume;
    twice_energy += other.twice_energy;
    in_fast_gas += other.in_fast_gas;
    in_fast_liquid += other.in_fast_liquid;
    add_each(momentum, other.momentum);
    lightest = other.lightest < lightest ? other.lightest : lightest;
    densest = other.densest > densest ? other.densest : densest;
    squared_speed = other.squared_speed > squared_speed ? other.squared_speed : squared_speed;
    liquid_nodes += other.liquid_nodes;
    include_liquid_layers(other.first_liquid_layer, other.last_liquid_layer);
  }
  MENISCUS_INLINE void include_liquid_layers(Index first, Index last) {
    first_liquid_layer = first < first_liquid_layer ? first : first_liquid_layer;
    last_liquid_layer = last > last_liquid_layer ? last : last_liquid_layer;
  }

  CompensatedSum mass;
  double liquid_volume = 0, twice_energy = 0;
  double in_fast_gas = 0, in_fast_liquid = 0;  // its parts beyond the `SpeedLimits`
  Array<double, 3> momentum{};
  double lightest = 1e300, densest = 0;
  double squared_speed = 0;  // the largest
  Index liquid_nodes = 0;
  /// A layer is a row of the block in two dimensions, and a plane in three.
  Index first_liquid_layer = INT64_MAX, last_liquid_layer = -1;
};

struct FlowSurvey {
  FlowSums sums;
  /// For each coordinate of the whole grid along x, then y and then z, this is 1 if a liquid node
  /// has it, and otherwise 0.
  std::vector<double> has_liquid;
};

/// Sums over the liquid nodes, where r is the position relative to some origin.
struct LiquidSums {
  MENISCUS_INLINE void add(const LiquidSums& other) {
    mass += other.mass;
    angular_momentum += other.angular_momentum;
    add_each(momentum, other.momentum);
    add_each(first, other.first);
    add_each(second, other.second);
  }

  double mass = 0;
  double angular_momentum = 0;  // about z
  Array<double, 3> momentum{};
  Array<double, 3> first{}, second{};  // of rho r and rho r^2, along each axis
};

/// The squares of the speeds up to which the phases flow as if they were incompressible.
struct SpeedLimits {
  double gas, liquid;
  /// Above this density a node is held to the liquid's limit, since an interface moves with the
  /// liquid.
  double densest_gas;
};

/// Tells how much of a node is liquid.
struct LiquidMeasure {
  /// The immiscible model gives each node's fraction, and its liquid is weighed by that. Otherwise
  /// the fraction follows from the density, and the liquid is the nodes that have more than half.
  [[nodiscard]] MENISCUS_INLINE double mass_of(double density, double fraction) const {
    if (is_given) return fraction * liquid_density;
    return fraction > 0.5 ? density : 0;
  }
  [[nodiscard]] MENISCUS_INLINE double fraction_at(double density) const {
    return lesser(1, greater(0, (density - gas_density) * per_density_gap));
  }

  bool is_given = false;
  double gas_density = 0, liquid_density = 0, per_density_gap = 0;
};

/// What a sum is taken over.
struct FlowSource {
  const Engine& engine;
  const Grid& grid;
  const Block& block;
  LiquidMeasure liquid;
  /// The node schedule divides the work as a GPU needs it, on any back end.
  Schedule schedule;
  SpeedLimits limits;
};

/// `origin` matters only on a grid with a shift, where a node has the x of its periodic image that
/// is nearest to the origin.
FlowSurvey sum_flow(const FlowSource& source, const Vector& origin = {});

/// Reads only the layers in which `of_block`, the result of sum_flow(), found liquid. On a periodic
/// axis, r is taken to the copy of the origin that is nearest.
LiquidSums sum_liquid(const FlowSource& source, const FlowSums& of_block, const Vector& origin);

}  // namespace meniscus::detail
