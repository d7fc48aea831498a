#include <algorithm>
#include <meniscus/domain/detail/sampled/stepped_walls.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

/// The walls of an image, on the numbers of its nodes.
class Walls {
 public:
  Walls(const NodeFlags& is_solid, const Grid& grid) : is_solid_(is_solid), grid_(grid) {}

  /// Beyond a side that does not wrap, the last layer continues.
  [[nodiscard]] Index beside(Index node, int axis, Index steps) const {
    const Index stride = stride_along(grid_, axis);
    const Index size = grid_.size()[axis];
    const Index place = node / stride % size;
    const Index next = wraps_along(grid_, axis) ? (place + steps + 3 * size) % size
                                                : std::clamp<Index>(place + steps, 0, size - 1);
    return node + (next - place) * stride;
  }

  /// Calls `visit(node, axis, sign)` for each fluid node whose next node in a direction is solid.
  template <class Visit>
  void for_each_face(const Visit& visit) const {
    for (Index node = 0; node < grid_.nodes(); ++node) {
      for (int face = 0; is_solid_[node] == 0 && face < 2 * grid_.dimension(); ++face) {
        const Index sign = 2 * (face % 2) - 1;
        if (is_solid_[beside(node, face / 2, sign)] != 0) visit(node, face / 2, sign);
      }
    }
  }

  /// Whether a face is the riser of a step one node high, with three nodes of fluid before it and
  /// of solid behind it. A notch, a bump or noise is no such step.
  [[nodiscard]] bool is_riser(Index node, int axis, Index sign) const {
    for (Index depth = 1; depth < 3; ++depth) {
      if (is_solid_[beside(node, axis, -sign * depth)] != 0 ||
          is_solid_[beside(node, axis, sign * (depth + 1))] == 0)
        return false;
    }
    for (int across = 0; across < grid_.dimension(); ++across) {
      int difference = 0;
      for (const Index end : {node, beside(node, axis, sign)}) {
        for (const Index height : {1, 2})
          difference +=
              is_solid_[beside(end, across, height)] - is_solid_[beside(end, across, -height)];
      }
      if (across != axis && std::abs(difference) == 4) return true;
    }
    return false;
  }

  /// Returns the fluid nodes that a short way along the wall joins to a riser.
  [[nodiscard]] NodeFlags near_risers() const {
    constexpr int longest_way = 16;  // twice the widest blur
    NodeFlags is_at_wall(is_solid_.size()), is_near(is_solid_.size());
    std::vector<Index> front;
    for_each_face([&](Index node, int axis, Index sign) {
      is_at_wall[node] = 1;
      if (is_near[node] != 0 || !is_riser(node, axis, sign)) return;
      is_near[node] = 1;
      front.push_back(node);
    });
    for (int way = 0; way < longest_way; ++way) {
      for (const Index node : std::exchange(front, {})) {
        for (int face = 0; face < 2 * grid_.dimension(); ++face) {
          // The way may leave the wall for one node, to get round an edge.
          const Index next = beside(node, face / 2, 2 * (face % 2) - 1);
          if (is_solid_[next] != 0 || is_near[next] != 0 ||
              is_at_wall[node] + is_at_wall[next] == 0)
            continue;
          is_near[next] = 1;
          front.push_back(next);
        }
      }
    }
    return is_near;
  }

 private:
  const NodeFlags& is_solid_;
  const Grid& grid_;
};

}  // namespace

bool has_steps(const std::vector<Shape>& masks, const Grid& grid) {
  NodeFlags is_solid(grid.nodes());
  for (const Shape& mask : masks) {
    const NodeFlags own = nodes_in(mask, grid);
    for (std::size_t n = 0; n < own.size(); ++n) is_solid[n] |= own[n];
  }
  const Walls walls(is_solid, grid);
  Index faces = 0, risers = 0;
  walls.for_each_face([&](Index node, int axis, Index sign) {
    ++faces;
    risers += walls.is_riser(node, axis, sign) ? 1 : 0;
  });
  // This is the share in a wall that is inclined by a third of a degree.
  return 200 * risers > faces;
}

SampledDistance surface_without_steps(const NodeFlags& is_solid, const Grid& grid) {
  SampledDistance surface = smooth_surface(is_solid, grid);
  std::vector<float> distance = *surface.values;
  const Walls walls(is_solid, grid);
  const NodeFlags is_near = walls.near_risers();
  walls.for_each_face([&](Index node, int axis, Index sign) {
    if (is_near[node] != 0) return;
    distance[node] = 0.5F;
    distance[walls.beside(node, axis, sign)] = -0.5F;
  });
  surface.values = std::make_shared<const std::vector<float>>(std::move(distance));
  return surface;
}

}  // namespace meniscus::detail
