#pragma once

#include <cmath>
#include <meniscus/support/vector.hpp>

namespace meniscus::detail {

constexpr double pi = 3.14159265358979323846;

constexpr double unit_ball_volume(int dimension) { return dimension == 2 ? pi : 4 * pi / 3; }

inline double dot(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

inline Vector scaled(const Vector& a, double factor) {
  return {a[0] * factor, a[1] * factor, a[2] * factor};
}

/// from + length * direction
inline Vector moved(const Vector& from, const Vector& direction, double length) {
  return {from[0] + length * direction[0], from[1] + length * direction[1],
          from[2] + length * direction[2]};
}

inline Vector difference(const Vector& a, const Vector& b) { return moved(a, b, -1); }

inline Vector position_of(const Coordinates& node) {
  return {static_cast<double>(node[0]), static_cast<double>(node[1]), static_cast<double>(node[2])};
}

}  // namespace meniscus::detail
