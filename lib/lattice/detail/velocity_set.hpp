#pragma once

#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

// The D2Q9 and D3Q19 velocity sets have the same structure: a rest velocity, two opposite
// velocities along each axis, and four diagonals in each coordinate plane (xy, then xz and yz). A
// "direction" is the index of a velocity. Directions are numbered in the order just given, and each
// moving direction with an odd index is followed by its opposite.

MENISCUS_INLINE constexpr int plane_count(int dimension) { return dimension * (dimension - 1) / 2; }
MENISCUS_INLINE constexpr int first_axis(int plane) { return plane / 2; }
MENISCUS_INLINE constexpr int second_axis(int plane) { return plane == 0 ? 1 : 2; }

/// Returns the axis that is normal to a coordinate plane, in three dimensions.
MENISCUS_INLINE constexpr int third_axis(int plane) { return 2 - plane; }

MENISCUS_INLINE constexpr int direction_count(int dimension) {
  return 1 + 2 * dimension + 4 * plane_count(dimension);
}

/// Returns the direction that points along +axis. The next direction points along -axis.
MENISCUS_INLINE constexpr int axis_direction(int axis) { return 1 + 2 * axis; }

/// Returns the diagonal direction (+,+) of a plane. The next three are (-,-), (+,-) and (-,+).
MENISCUS_INLINE constexpr int diagonal_direction(int dimension, int plane) {
  return 1 + 2 * dimension + 4 * plane;
}

MENISCUS_INLINE constexpr int opposite(int direction) {
  return direction == 0 ? 0 : ((direction - 1) ^ 1) + 1;
}

/// Returns one component of the lattice velocity e_i, which is -1, 0 or 1.
MENISCUS_INLINE constexpr int lattice_velocity(int dimension, int direction, int axis) {
  if (direction == 0) return 0;
  const int sign = direction % 2 == 1 ? 1 : -1;
  const int diagonal = direction - diagonal_direction(dimension, 0);
  if (diagonal < 0) return (direction - 1) / 2 == axis ? sign : 0;
  if (axis == first_axis(diagonal / 4)) return sign;
  if (axis == second_axis(diagonal / 4)) return diagonal % 4 < 2 ? sign : -sign;
  return 0;
}

/// Returns the direction that results from negating the components whose bits are set in `axes`.
MENISCUS_INLINE constexpr int mirrored_direction(int dimension, int direction, unsigned axes) {
  if (direction == 0) return 0;
  const int diagonal = direction - diagonal_direction(dimension, 0);
  if (diagonal < 0)
    return (axes >> (direction - 1) / 2 & 1U) != 0 ? opposite(direction) : direction;
  const bool flips_first = (axes >> first_axis(diagonal / 4) & 1U) != 0;
  const bool flips_second = (axes >> second_axis(diagonal / 4) & 1U) != 0;
  return direction - diagonal +
         (diagonal ^ (flips_first ? 1 : 0) ^ (flips_first != flips_second ? 2 : 0));
}

/// Returns the lattice weight w_i: the fraction of the density that a direction carries when the
/// fluid is in equilibrium at rest.
MENISCUS_INLINE constexpr double lattice_weight(int dimension, int direction) {
  if (direction == 0) return dimension == 2 ? 4.0 / 9 : 1.0 / 3;
  if (direction >= diagonal_direction(dimension, 0)) return 1.0 / 36;
  return dimension == 2 ? 1.0 / 9 : 1.0 / 18;
}

template <int Dimension>
struct VelocitySet {
  static constexpr int dimension = Dimension;
  static constexpr int planes = plane_count(Dimension);
  static constexpr int directions = direction_count(Dimension);
};

using D2Q9 = VelocitySet<2>;
using D3Q19 = VelocitySet<3>;

/// One value for each direction. T is either a scalar, for one node, or a SIMD vector (a "pack")
/// that holds a different node in each of its elements ("lanes").
template <class Lattice, class T>
using Populations = Array<T, Lattice::directions>;

template <class Lattice, class T>
using NodeVector = Array<T, Lattice::dimension>;

}  // namespace meniscus::detail
