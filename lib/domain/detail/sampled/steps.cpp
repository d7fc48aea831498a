#include <meniscus/domain/detail/sampled/smooth_surface.hpp>

namespace meniscus::detail {

bool has_steps(const std::vector<Shape>& masks, const Grid& grid) {
  NodeFlags is_solid(grid.nodes());
  for (const Shape& mask : masks) {
    const NodeFlags own = nodes_in(mask, grid);
    for (std::size_t n = 0; n < own.size(); ++n) is_solid[n] |= own[n];
  }
  Index faces = 0, risers = 0;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const Index ahead = stride_along(grid, axis);
    for (Index n = 0; n + ahead < grid.nodes(); ++n) {
      if (is_solid[n] == is_solid[n + ahead] || (n / ahead + 1) % grid.size()[axis] == 0) continue;
      ++faces;
      for (int across = 0; across < grid.dimension(); ++across) {
        const Index up = stride_along(grid, across);
        const Index level = n / up % grid.size()[across];
        if (across == axis || level == 0 || level + 1 == grid.size()[across]) continue;
        // A riser has two solid nodes on one side, and two fluid ones on the other.
        const int below = is_solid[n - up] + is_solid[n + ahead - up];
        const int above = is_solid[n + up] + is_solid[n + ahead + up];
        if (std::abs(below - above) == 2) ++risers;
      }
    }
  }
  // This is the share in a wall that is inclined by a third of a degree.
  return 200 * risers > faces;
}

}  // namespace meniscus::detail
