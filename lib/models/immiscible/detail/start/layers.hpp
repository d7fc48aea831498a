#pragma once

#include <meniscus/domain/detail/shape_index.hpp>
#include <meniscus/models/immiscible/detail/mixture.hpp>

namespace meniscus::detail {

/// Lays the regions of an initial state over its fill. It keeps references to its arguments.
class Layers {
 public:
  /// See `ShapeIndex` for the block. Depths are exact up to the end of the profile plus `margin`.
  Layers(const Grid& grid, const Block* block, const Initial& initial, const Mixture& mixture,
         double margin = 0);

  /// Returns the signed distance from the middle of the profile, which is positive in the liquid.
  [[nodiscard]] double depth_at(const Vector& position) const;
  /// Returns the curvature of the interface that is nearest to a position, which has that depth.
  [[nodiscard]] double curvature_at(const Vector& position, double depth) const;
  /// The pressure is left at 0, unless the initial state is a function.
  [[nodiscard]] NodeState state_at(const Vector& position) const;

  [[nodiscard]] const ShapeIndex& regions() const { return regions_; }

 private:
  [[nodiscard]] double depth_in(const Region& region, const Vector& position) const;

  const Grid& grid_;
  const Initial& initial_;
  const Mixture& mixture_;
  Phase fill_;
  double reach_;
  ShapeIndex regions_;
};

}  // namespace meniscus::detail
