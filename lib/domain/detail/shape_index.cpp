#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/node_box.hpp>
#include <meniscus/domain/detail/shape_index.hpp>
#include <numeric>

namespace meniscus::detail {

class ShapeIndex::Builder {
 public:
  Builder(const Grid& grid, const Block& block, const std::vector<const Shape*>& shapes,
          double reach, std::vector<Cell>& cells)
      : grid_(grid), block_(block), shapes_(shapes), reach_(reach), cells_(cells) {
    for (const Shape* shape : shapes) steepness_.push_back(steepness(*shape));
  }

  void refine(std::size_t cell, const NodeBox& box) {
    const Vector sides = box.sides();
    std::vector<int> near;
    Index separable = 0;
    for (const int i : cells_[cell].shapes) {
      const double farthest = steepness_[i] * (norm(sides) / 2 + reach_ + round_off_margin);
      if (std::isfinite(farthest)) {
        if (grid_.distance(*shapes_[i], box.center()) > farthest) continue;
        // A mesh costs so much that it is worth leaving out even if it is the only shape.
        separable += shapes_[i]->distance.target<MeshDistance>() != nullptr ? 2 : 1;
      }
      near.push_back(i);
    }
    const std::size_t axis = box.longest_axis();
    if (separable < 2 || sides[axis] <= std::max(8.0, reach_ / 2) || !borders_block(box)) {
      cells_[cell].shapes = std::move(near);
      return;
    }
    const auto [lower_box, upper_box] = box.halves();
    const std::size_t lower = cells_.size();
    cells_[cell] = {lower, axis, static_cast<double>(lower_box.end[axis]) - 0.5, {}};
    cells_.resize(lower + 2, {0, 0, 0, near});
    refine(lower, lower_box);
    refine(lower + 1, upper_box);
  }

 private:
  static constexpr double round_off_margin = 0.01;

  /// Whether the block, or the few nodes around it that wetting reads, may lie in these nodes.
  [[nodiscard]] bool borders_block(const NodeBox& box) const {
    constexpr Index margin = 4;
    const bool is_shifted = grid_.shift() != Coordinates{};
    for (std::size_t a = is_shifted ? 1 : 0; a < 3; ++a) {
      const auto overlaps = [&](Index periods) {
        const Index start = block_.origin()[a] + periods * grid_.size()[a];
        return box.first[a] < start + block_.size()[a] + margin && box.end[a] > start - margin;
      };
      if (!overlaps(0) && !overlaps(-1) && !overlaps(1)) return false;
    }
    return true;
  }

  const Grid& grid_;
  const Block& block_;
  const std::vector<const Shape*>& shapes_;
  double reach_;
  std::vector<Cell>& cells_;
  std::vector<double> steepness_;
};

ShapeIndex::ShapeIndex(const Grid& grid, const Block* block,
                       const std::vector<const Shape*>& shapes, double reach)
    : cells_(1) {
  for (const Shape* shape : shapes) is_thread_safe_ = is_thread_safe_ && is_built_in(*shape);
  cells_[0].shapes.resize(shapes.size());
  std::iota(cells_[0].shapes.begin(), cells_[0].shapes.end(), 0);
  if (block != nullptr) Builder(grid, *block, shapes, reach, cells_).refine(0, {{}, grid.size()});
}

}  // namespace meniscus::detail
