#pragma once

#include <cmath>
#include <cstdint>
#include <meniscus/support/vector.hpp>

/// Arithmetic on `Vector`, for writing shapes, initial states and forces. It has a namespace of its
/// own because programs often define these names themselves. Nothing here throws.
namespace meniscus::math {

constexpr double pi = 3.14159265358979323846;

/// Returns the area of the unit disc, or the volume of the unit sphere.
/// @param dimension 2 or 3.
constexpr double unit_ball_volume(int dimension) { return dimension == 2 ? pi : 4 * pi / 3; }

/// Returns the scalar product.
/// @param a, b The two vectors.
inline double dot(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Returns the vector product a x b.
/// @param a, b The two vectors.
inline Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Returns the Euclidean length.
/// @param a The vector.
inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

/// Returns factor * a.
/// @param a The vector.
/// @param factor What multiplies each component.
inline Vector scaled(const Vector& a, double factor) {
  return {a[0] * factor, a[1] * factor, a[2] * factor};
}

/// Returns from + length * direction.
/// @param from The starting point.
/// @param direction A vector, which need not have the length 1.
/// @param length How many times that vector is added.
inline Vector moved(const Vector& from, const Vector& direction, double length) {
  return {from[0] + length * direction[0], from[1] + length * direction[1],
          from[2] + length * direction[2]};
}

/// Returns a - b.
/// @param a, b The two vectors.
inline Vector difference(const Vector& a, const Vector& b) { return moved(a, b, -1); }

/// Returns the position at which a node sits.
/// @param node Its integer coordinates.
inline Vector position_of(const Coordinates& node) {
  return {static_cast<double>(node[0]), static_cast<double>(node[1]), static_cast<double>(node[2])};
}

/// Returns a pseudo-random number in [0, 1) that depends only on its arguments, and is therefore
/// the same for any number of threads and ranks.
/// @param node The node that the number belongs to.
/// @param seed Selects one of many independent fields.
double random_at(const Coordinates& node, std::uint64_t seed);

}  // namespace meniscus::math
