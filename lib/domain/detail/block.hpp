#pragma once

#include <meniscus/lattice/detail/velocity_set.hpp>
#include <meniscus/support/vector.hpp>

namespace meniscus::detail {

/// The memory layout of a block, as a plain struct that kernels can capture by value.
///
/// A "block" is the box of nodes that one rank owns. It is surrounded by a "halo", a layer of ghost
/// nodes one node deep. A "site" is an index into the block's arrays, and refers to an owned node,
/// a halo node or padding. A "row" is a line of nodes along x. The first node of every row is at a
/// multiple of the block's `alignment`, so that vector loads are aligned. The halo node just before
/// it is therefore stored in the last site of the previous row.
struct Layout {
  Index nx = 0, ny = 0, nz = 0;
  Index row_pitch = 0, plane_pitch = 0, alignment = 0;
  Index first_site = 0;
  Index sites = 0;  // the length of an array, including the halo and the padding

  [[nodiscard]] MENISCUS_INLINE Index rows() const { return ny * nz; }
  [[nodiscard]] MENISCUS_INLINE Index nodes() const { return nx * ny * nz; }

  [[nodiscard]] MENISCUS_INLINE Index site(Index x, Index y, Index z) const {
    return first_site + x + y * row_pitch + z * plane_pitch;
  }
  /// Returns the site of a node from its number. The owned nodes are numbered from 0 without gaps,
  /// with x varying fastest.
  [[nodiscard]] MENISCUS_INLINE Index site_of_node(Index node) const {
    return site(node % nx, node / nx % ny, node / nx / ny);
  }
  /// Returns the offset from a site to its neighbour in a lattice direction.
  [[nodiscard]] MENISCUS_INLINE Index step(int dimension, int direction) const {
    return lattice_velocity(dimension, direction, 0) +
           lattice_velocity(dimension, direction, 1) * row_pitch +
           lattice_velocity(dimension, direction, 2) * plane_pitch;
  }
};

/// The box of nodes that one rank owns. Its functions take and return global coordinates, which
/// refer to the whole domain.
class Block {
 public:
  Block(int dimension, const Coordinates& origin, const Coordinates& size, Index alignment)
      : dimension_(dimension), origin_(origin), size_(size) {
    const Index z_halo = dimension == 3 ? 1 : 0;
    layout_.nx = size[0];
    layout_.ny = size[1];
    layout_.nz = size[2];
    layout_.alignment = alignment;
    layout_.row_pitch = (size[0] + 2 + alignment - 1) / alignment * alignment;
    layout_.plane_pitch = layout_.row_pitch * (size[1] + 2);
    layout_.first_site = alignment + layout_.row_pitch + z_halo * layout_.plane_pitch;
    // The extra sites keep a vector load within the array when it extends beyond the last row.
    layout_.sites = layout_.plane_pitch * (size[2] + 2 * z_halo) + 2 * alignment;
  }

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Coordinates& origin() const { return origin_; }
  [[nodiscard]] const Coordinates& size() const { return size_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }

  [[nodiscard]] bool owns(const Coordinates& node) const {
    for (std::size_t a = 0; a < 3; ++a) {
      if (node[a] < origin_[a] || node[a] >= origin_[a] + size_[a]) return false;
    }
    return true;
  }

  /// Tells whether an owned node lies on a face of the block, and so has a neighbour in the halo.
  [[nodiscard]] bool is_on_face(const Coordinates& node) const {
    for (int a = 0; a < dimension_; ++a) {
      if (node[a] == origin_[a] || node[a] == origin_[a] + size_[a] - 1) return true;
    }
    return false;
  }

  /// Returns the site of an owned node or a halo node.
  [[nodiscard]] Index site(const Coordinates& node) const {
    return layout_.site(node[0] - origin_[0], node[1] - origin_[1], node[2] - origin_[2]);
  }
  /// Returns the coordinates of the owned node at a site. For any other site it returns some that
  /// the block does not own.
  [[nodiscard]] Coordinates node_at_site(Index site) const {
    const Index offset = site - layout_.first_site;
    return {origin_[0] + offset % layout_.row_pitch,
            origin_[1] + offset % layout_.plane_pitch / layout_.row_pitch,
            origin_[2] + offset / layout_.plane_pitch};
  }
  /// Returns the coordinates of an owned node from its number; see Layout::site_of_node.
  [[nodiscard]] Coordinates node_numbered(Index number) const {
    return {origin_[0] + number % size_[0], origin_[1] + number / size_[0] % size_[1],
            origin_[2] + number / size_[0] / size_[1]};
  }
  /// Returns the index of the row that holds an owned node.
  [[nodiscard]] Index row_of(const Coordinates& node) const {
    return node[1] - origin_[1] + (node[2] - origin_[2]) * size_[1];
  }

  /// Calls `visit` with the coordinates of every owned node and halo node, with x varying fastest.
  template <class Visit>
  void for_each_with_halo(const Visit& visit) const {
    const Index z_halo = dimension_ == 3 ? 1 : 0;
    for (Index z = origin_[2] - z_halo; z < origin_[2] + size_[2] + z_halo; ++z) {
      for (Index y = origin_[1] - 1; y <= origin_[1] + size_[1]; ++y) {
        for (Index x = origin_[0] - 1; x <= origin_[0] + size_[0]; ++x) visit(Coordinates{x, y, z});
      }
    }
  }

 private:
  int dimension_;
  Coordinates origin_;
  Coordinates size_;
  Layout layout_;
};

inline Coordinates neighbour(int dimension, Coordinates node, int direction) {
  for (int a = 0; a < dimension; ++a) node[a] += lattice_velocity(dimension, direction, a);
  return node;
}

}  // namespace meniscus::detail
