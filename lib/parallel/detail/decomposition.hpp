#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <vector>

namespace meniscus::detail {

/// The grid, cut into one box for each rank: across z into slabs, each slab across y, and each
/// strip across x. Every cut divides the nodes as the weights on its two sides do, so equal weights
/// give a Cartesian grid.
class Decomposition {
 public:
  /// `weights` has an entry above 0 for each rank. `blocks` counts the parts along each axis; if it
  /// is empty, they are chosen for the least exchange. Throws InputError if they do not fit.
  Decomposition(const Grid& grid, const std::vector<double>& weights,
                const std::vector<Index>& blocks);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Coordinates& origin(int rank) const { return origins_[rank]; }
  [[nodiscard]] const Coordinates& size(int rank) const { return sizes_[rank]; }
  /// Of a node within the grid.
  [[nodiscard]] int owner(const Coordinates& node) const;

 private:
  void cut(int axis, const std::vector<double>& weights, const Coordinates& origin,
           const Coordinates& size);

  int dimension_;
  Coordinates parts_;
  std::vector<Coordinates> origins_, sizes_;
};

}  // namespace meniscus::detail
