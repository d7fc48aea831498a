#pragma once

#include <cstdint>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>

namespace meniscus::detail {

/// Tells which shells hold a point, from the triangles that a ray along x passes through.
///
/// The triangles are sorted into a grid of cells in y and z. Whether a ray meets a triangle is
/// decided exactly, in integers, and a ray through an edge or a vertex counts as passing just
/// beside it. No crossing is thus missed or counted twice, although grids and meshes often align.
class RayCaster {
 public:
  /// Keeps a reference to the mesh.
  explicit RayCaster(const TriangleMesh& mesh);

  /// Returns the shells in rising order. A point on a shell may count as within it or not.
  [[nodiscard]] std::vector<int> shells_around(const Vector& point) const;
  /// Returns the shells that the whole line through a point crosses, in rising order.
  [[nodiscard]] std::vector<int> shells_in_line(const Vector& point) const;
  /// Returns the number of triangles that a ray from this point has to examine.
  [[nodiscard]] std::size_t cost_at(const Vector& point) const;

 private:
  /// The y and the z of a point, in steps of 2^-60 of the bounds.
  using Projected = std::array<std::int64_t, 2>;

  [[nodiscard]] Projected projected(const Vector& point) const;
  [[nodiscard]] std::size_t cell_of(const Projected& point) const;
  /// Calls `visit(first, last)` for each row of cells that a triangle may touch.
  template <class Visit>
  void for_each_span(const Triangle& triangle, const Visit& visit) const;
  [[nodiscard]] bool has_more_entries_than(std::size_t most) const;
  /// Calls `visit(shell, direction)` for each crossing beyond the point, in the order of the
  /// shells.
  template <class Visit>
  void for_each_crossing(const Vector& point, const Visit& visit) const;

  const TriangleMesh& mesh_;
  std::vector<Projected> vertices_;
  std::array<int, 2> cell_bits_{};  // there are 2^bits cells along y and along z
  std::vector<std::uint32_t> cell_starts_, entries_;
};

}  // namespace meniscus::detail
