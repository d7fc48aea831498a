#pragma once

#include <algorithm>
#include <cmath>
#include <meniscus/meniscus.hpp>
#include <numeric>

namespace meniscus::apps {

/// The planes of nodes that share a normal with integer entries, in a periodic domain. A flow that
/// is uniform within each plane needs only one node of each, and those fit into a single row.
class Layers {
 public:
  /// Makes at least `least_count` planes.
  Layers(const Coordinates& normal, double least_count)
      : normal_(normal), count_(std::lround(least_count)) {
    // Otherwise a row along x would miss some of the planes.
    while (normal[0] > 1 && std::gcd(count_, normal[0]) != 1) ++count_;
  }

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] double layer_at(const Vector& point) const {
    const double layer = math::dot(math::position_of(normal_), point);
    const auto count = static_cast<double>(count_);
    return layer - count * std::floor((layer + 0.5) / count);
  }
  /// Returns the signed distance of a layer from the middle one.
  [[nodiscard]] double position(double layer) const {
    return (layer - static_cast<double>(count_ - 1) / 2) / math::norm(math::position_of(normal_));
  }
  /// Returns the region within half the thickness of the middle.
  [[nodiscard]] Shape slab(double thickness) const {
    return {[layers = *this, thickness](const Vector& point) {
      return std::abs(layers.position(layers.layer_at(point))) - thickness / 2;
    }};
  }
  /// Makes the domain one row of nodes along x, with shifted periodic boundaries. The normal's
  /// first entry must be above 0.
  void make_strip(Domain& domain, int dimension) const {
    domain.size.assign(dimension, 1);
    domain.size[0] = count_;
    // A step along y or z must cross as many planes as so many steps along x do.
    for (int a = 1; a < dimension; ++a) {
      Index planes = normal_[a];
      while (planes % normal_[0] != 0) planes += normal_[a] > 0 ? count_ : -count_;
      domain.shift[a] = planes / normal_[0];
    }
  }

 private:
  Coordinates normal_;
  Index count_;
};

/// Returns the value of --normal without a common factor. Throws InputError.
inline Coordinates normal_from(const std::vector<double>& entries) {
  const auto is_small_integer = [](double x) { return x == std::round(x) && std::abs(x) <= 12; };
  Coordinates normal{};
  if (entries.size() >= 2 && entries.size() <= 3 &&
      std::all_of(entries.begin(), entries.end(), is_small_integer)) {
    for (std::size_t a = 0; a < entries.size(); ++a) normal[a] = std::lround(entries[a]);
  }
  const Index factor = std::gcd(std::gcd(normal[0], normal[1]), normal[2]);
  if (factor == 0) {
    throw InputError(
        "--normal needs two or three whole numbers from -12 to 12, not all 0, such as 2,1");
  }
  for (Index& entry : normal) entry /= factor;
  return normal;
}

/// Rotates the axes of both vectors until the normal has an x component, and makes that positive.
inline void turn_across_x(Coordinates& normal, Vector& flow, int dimension) {
  while (normal[0] == 0) {
    std::rotate(normal.begin(), normal.begin() + 1, normal.begin() + dimension);
    std::rotate(flow.begin(), flow.begin() + 1, flow.begin() + dimension);
  }
  if (normal[0] > 0) return;
  for (Index& entry : normal) entry = -entry;
}

}  // namespace meniscus::apps
