#pragma once

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <vector>

namespace meniscus::detail {

/// Tells which of many shapes are near a point, so that set-up takes a time proportional to the
/// nodes plus the shapes, and not to their product.
///
/// It is a k-d tree. The grid is halved again and again, and each cell keeps only the shapes whose
/// distance from its centre allows them to reach it. Masks and users' functions stay in every cell.
class ShapeIndex {
 public:
  /// `reach` is the distance within which a shape counts as near. The tree is refined only in and
  /// around `block`, or not at all if that is null. Elsewhere it is correct, but lists more shapes.
  ShapeIndex(const Grid& grid, const Block* block, const std::vector<const Shape*>& shapes,
             double reach);

  /// Returns, in rising order, the numbers of the shapes that may be near a point of the domain.
  [[nodiscard]] const std::vector<int>& near(const Vector& point) const {
    const Cell* cell = cells_.data();
    while (cell->lower_half != 0)
      cell = &cells_[cell->lower_half + (point[cell->axis] > cell->split ? 1 : 0)];
    return cell->shapes;
  }

  /// Whether every shape may be evaluated by several threads at once.
  [[nodiscard]] bool is_thread_safe() const { return is_thread_safe_; }

 private:
  class Builder;

  struct Cell {
    std::size_t lower_half = 0;  // 0 for a leaf; the upper half follows the lower
    std::size_t axis = 0;
    double split = 0;
    std::vector<int> shapes;
  };

  std::vector<Cell> cells_;
  bool is_thread_safe_ = true;
};

/// Collects the shapes of solids or of regions.
template <class Owner>
std::vector<const Shape*> shapes_of(const std::vector<Owner>& owners) {
  std::vector<const Shape*> shapes;
  shapes.reserve(owners.size());
  for (const Owner& owner : owners) shapes.push_back(&owner.shape);
  return shapes;
}

}  // namespace meniscus::detail
