#pragma once

#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

// D2Q9 and D3Q19 are one family: a rest velocity, a pair along each axis, and four diagonals in
// each coordinate plane (xy, then xz and yz). Directions are numbered in that order, each followed
// by its opposite.

MENISCUS_INLINE constexpr int plane_count(int dimension) { return dimension * (dimension - 1) / 2; }
MENISCUS_INLINE constexpr int first_axis(int plane) { return plane / 2; }
MENISCUS_INLINE constexpr int second_axis(int plane) { return plane == 0 ? 1 : 2; }

/// The axis across a plane, in three dimensions.
MENISCUS_INLINE constexpr int third_axis(int plane) { return 2 - plane; }

MENISCUS_INLINE constexpr int direction_count(int dimension) {
  return 1 + 2 * dimension + 4 * plane_count(dimension);
}

/// The direction +axis; -axis follows it.
MENISCUS_INLINE constexpr int axis_direction(int axis) { return 1 + 2 * axis; }

/// The diagonal (+,+) of a plane; (-,-), (+,-) and (-,+) follow it.
MENISCUS_INLINE constexpr int diagonal_direction(int dimension, int plane) {
  return 1 + 2 * dimension + 4 * plane;
}

MENISCUS_INLINE constexpr int opposite(int direction) {
  return direction == 0 ? 0 : ((direction - 1) ^ 1) + 1;
}

/// One component of a lattice velocity: -1, 0 or 1.
MENISCUS_INLINE constexpr int lattice_velocity(int dimension, int direction, int axis) {
  if (direction == 0) return 0;
  const int sign = direction % 2 == 1 ? 1 : -1;
  const int diagonal = direction - diagonal_direction(dimension, 0);
  if (diagonal < 0) return (direction - 1) / 2 == axis ? sign : 0;
  if (axis == first_axis(diagonal / 4)) return sign;
  if (axis == second_axis(diagonal / 4)) return diagonal % 4 < 2 ? sign : -sign;
  return 0;
}

/// The share of the density that a direction carries at rest.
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

/// T is a number, or a pack of numbers with one node in each lane.
template <class Lattice, class T>
using Populations = Array<T, Lattice::directions>;

template <class Lattice, class T>
using NodeVector = Array<T, Lattice::dimension>;

}  // namespace meniscus::detail
