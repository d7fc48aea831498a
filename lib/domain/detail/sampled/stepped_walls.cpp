#include <cstdlib>
#include <meniscus/domain/detail/sampled/stepped_walls.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

/// The walls of an image, on the numbers of its nodes.
class Walls {
 public:
  Walls(const NodeFlags& is_solid, const Grid& grid)
      : is_solid_(is_solid), grid_(grid), solid_faces_(is_solid.size()) {
    for (Index node = 0; node < grid.nodes(); ++node) {
      for (int face = 0; is_solid[node] == 0 && face < 2 * grid.dimension(); ++face) {
        if (is_solid[beyond(node, face)] == 0) continue;
        solid_faces_[node] |= 1U << face;
        ++faces_;
        if (is_riser(node, face / 2, 2 * (face % 2) - 1)) risers_.push_back(node);
      }
    }
  }

  /// The least share of risers is that in a wall which is inclined by a third of a degree.
  [[nodiscard]] bool has_steps() const { return 200 * risers_.size() > faces_; }

  /// Puts the walls that are far from any riser back halfway between their nodes.
  void keep_flat_walls(std::vector<float>& distance) const {
    const NodeFlags is_near = near_risers();
    for (Index node = 0; node < grid_.nodes(); ++node) {
      for (int face = 0; is_near[node] == 0 && solid_faces_[node] >> face != 0; ++face) {
        if ((solid_faces_[node] >> face & 1) == 0) continue;
        distance[node] = 0.5F;
        distance[beyond(node, face)] = -0.5F;
      }
    }
  }

 private:
  [[nodiscard]] Index along(Index node, int axis, Index steps) const {
    return beside(grid_, node, node / stride_along(grid_, axis) % grid_.size()[axis], axis, steps);
  }
  [[nodiscard]] Index beyond(Index node, int face) const {
    return along(node, face / 2, 2 * (face % 2) - 1);
  }

  /// Whether a face is the riser of a step one node high, with three nodes of fluid before it and
  /// of solid behind it. A notch, a bump or noise is no such step.
  [[nodiscard]] bool is_riser(Index node, int axis, Index sign) const {
    for (Index depth = 1; depth < 3; ++depth) {
      if (is_solid_[along(node, axis, -sign * depth)] != 0 ||
          is_solid_[along(node, axis, sign * (depth + 1))] == 0)
        return false;
    }
    for (int across = 0; across < grid_.dimension(); ++across) {
      int difference = 0;
      for (const Index end : {node, along(node, axis, sign)}) {
        for (const Index height : {1, 2})
          difference +=
              is_solid_[along(end, across, height)] - is_solid_[along(end, across, -height)];
      }
      if (across != axis && std::abs(difference) == 4) return true;
    }
    return false;
  }

  /// Returns the fluid nodes that a short way along the wall joins to a riser.
  [[nodiscard]] NodeFlags near_risers() const {
    constexpr int longest_way = 16;  // twice the widest blur
    NodeFlags is_near(is_solid_.size());
    for (const Index node : risers_) is_near[node] = 1;
    std::vector<Index> front = risers_;
    for (int way = 0; way < longest_way; ++way) {
      for (const Index node : std::exchange(front, {})) {
        for (int face = 0; face < 2 * grid_.dimension(); ++face) {
          // The way may leave the wall for one node, to get round an edge.
          const Index next = beyond(node, face);
          if (is_solid_[next] != 0 || is_near[next] != 0 ||
              solid_faces_[node] + solid_faces_[next] == 0)
            continue;
          is_near[next] = 1;
          front.push_back(next);
        }
      }
    }
    return is_near;
  }

  const NodeFlags& is_solid_;
  const Grid& grid_;
  /// One bit for each face of a fluid node whose next node is solid.
  NodeFlags solid_faces_;
  std::size_t faces_ = 0;
  /// A node is listed once for each of its risers.
  std::vector<Index> risers_;
};

}  // namespace

bool has_steps(const NodeFlags& is_solid, const Grid& grid) {
  return Walls(is_solid, grid).has_steps();
}

std::vector<float> surface_without_steps(const NodeFlags& is_solid, const Grid& grid) {
  const Walls walls(is_solid, grid);
  if (!walls.has_steps()) return {};
  std::vector<float> distance = smooth_surface(is_solid, grid);
  walls.keep_flat_walls(distance);
  return distance;
}

}  // namespace meniscus::detail
