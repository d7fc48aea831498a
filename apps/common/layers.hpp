#pragma once

#include <meniscus/meniscus.hpp>

namespace meniscus::apps {

/// The planes of nodes that share a normal with integer entries, in a periodic domain. A flow that
/// is uniform within each plane needs only one node of each, and those fit into a single row.
class Layers {
 public:
  /// Makes at least `least_count` planes.
  Layers(const Coordinates& normal, double least_count);

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] double layer_at(const Vector& point) const;
  /// Returns the signed distance of a layer from the middle one.
  [[nodiscard]] double position(double layer) const;
  /// Returns the region within half the thickness of the middle.
  [[nodiscard]] Shape slab(double thickness) const;
  /// Makes the domain one row of nodes along x, with shifted periodic boundaries. The normal's
  /// first entry must be above 0.
  void make_strip(Domain& domain, int dimension) const;

 private:
  Coordinates normal_;
  Index count_;
};

/// Returns the value of --normal without a common factor. Throws InputError.
Coordinates normal_from(const std::vector<double>& entries);

/// Rotates the axes of both vectors until the normal has an x component, and makes that positive.
void turn_across_x(Coordinates& normal, Vector& flow, int dimension);

}  // namespace meniscus::apps
