#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <vector>

namespace meniscus::detail {

/// The domain decomposition, which gives each rank one box of nodes. The grid is first cut normal
/// to z into slabs, each slab is cut normal to y into strips, and each strip is cut normal to x
/// into blocks. Every cut divides the nodes in proportion to the weights of the ranks on its two
/// sides, so equal weights give a regular Cartesian decomposition.
class Decomposition {
 public:
  /// `weights` has one positive entry for each rank. `blocks` is the number of parts along each
  /// axis. If it is empty, the numbers that minimise the halo exchange are chosen. Throws
  /// InputError if the blocks do not fit the grid or the number of ranks.
  Decomposition(const Grid& grid, const std::vector<double>& weights,
                const std::vector<Index>& blocks);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Coordinates& origin(int rank) const { return origins_[rank]; }
  [[nodiscard]] const Coordinates& size(int rank) const { return sizes_[rank]; }
  /// Returns the rank that owns a node. The node must lie within the grid.
  [[nodiscard]] int owner(const Coordinates& node) const;

 private:
  void cut(int axis, const std::vector<double>& weights, const Coordinates& origin,
           const Coordinates& size);

  int dimension_;
  Coordinates parts_;
  std::vector<Coordinates> origins_, sizes_;
};

}  // namespace meniscus::detail
