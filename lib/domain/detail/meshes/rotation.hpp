#pragma once

#include <array>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// Turns points about the x axis, then y, then z, by the right-hand rule. Quarter turns are exact.
class Rotation {
 public:
  Rotation() = default;
  explicit Rotation(const Vector& degrees) {
    for (std::size_t a = 0; a < 3; ++a) {
      const double angle = std::fmod(degrees[a], 360);
      const auto exact = [&](double x) { return std::fmod(angle, 90) == 0 ? std::round(x) : x; };
      const double cosine = exact(std::cos(angle * pi / 180));
      const double sine = exact(std::sin(angle * pi / 180));
      Vector& one = rows_[(a + 1) % 3];
      Vector& other = rows_[(a + 2) % 3];
      const Vector before = one;
      one = moved(scaled(one, cosine), other, -sine);
      other = moved(scaled(other, cosine), before, sine);
    }
  }

  [[nodiscard]] Vector turned(const Vector& point) const {
    return {dot(rows_[0], point), dot(rows_[1], point), dot(rows_[2], point)};
  }
  [[nodiscard]] Vector turned_back(const Vector& point) const {
    Vector sum{};
    for (std::size_t a = 0; a < 3; ++a) sum = moved(sum, rows_[a], point[a]);
    return sum;
  }

 private:
  std::array<Vector, 3> rows_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

}  // namespace meniscus::detail
