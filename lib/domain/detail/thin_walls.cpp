#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/domain/detail/thin_walls.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <mutex>

namespace meniscus::detail {
namespace {

/// A place on a line, and the distance from there to a shape.
struct Sample {
  double at, distance;
};

/// Returns a place between two others at which the distance is at most 0. A distance falls by
/// no more than the way gone, which rules out most of the line.
template <class Distance>
std::optional<double> place_within(const Distance& distance, const Sample& first,
                                   const Sample& last) {
  const double length = last.at - first.at;
  if (first.distance + last.distance > length || length < 1e-10) return std::nullopt;
  // A wall that is square to the line would lie here.
  const double at = std::clamp((first.at + last.at + first.distance - last.distance) / 2,
                               first.at + length / 64, last.at - length / 64);
  const Sample middle{at, distance(at)};
  if (middle.distance <= 0) return at;
  // Along a wall, the distance has no dip.
  const double straight =
      first.distance + (last.distance - first.distance) * (at - first.at) / length;
  if (length < 1.0 / 32 && middle.distance > straight - 1e-9) return std::nullopt;
  const auto earlier = place_within(distance, first, middle);
  return earlier ? earlier : place_within(distance, middle, last);
}

/// Does the work of `first_cut`. Whether there is a cut at all is known without any `halvings`.
std::optional<double> cut_along(const Grid& grid, const Shape& shape, const Vector& from,
                                const Vector& way, int halvings) {
  if (const auto* mesh = shape.distance.target<MeshDistance>())
    return mesh->first_hit(grid, shape.repeats, from, moved(from, way, 1));
  const double length = norm(way);
  const double at_start = grid.distance(shape, from);
  if (at_start > length + 1e-9) return std::nullopt;
  // A solid of no thickness is a wall, and is touched only to round-off. Regions of fluid that
  // touch, such as a channel and its periodic image, are joined.
  const double touch = shape.inverted ? -1e-7 : 1e-9 * at_start;
  const auto distance = [&](double at) {
    return grid.distance(shape, moved(from, way, at / length)) - touch;
  };
  const Sample last{length, distance(length)};
  const auto within =
      last.distance <= 0 ? length : place_within(distance, {0, at_start - touch}, last);
  if (!within) return std::nullopt;
  const auto is_outside = [&](double at) { return distance(at) > 0; };
  return bisect(0, *within, is_outside, halvings) / length;
}

Coordinates shifted(Coordinates node, int axis, Index steps) {
  node[axis] += steps;
  return node;
}

class CutFinder {
 public:
  explicit CutFinder(const Geometry& geometry) : geometry_(geometry) {}

  /// Returns the solid that closes the link from a fluid node to the next one along an axis.
  [[nodiscard]] std::optional<int> closing(const Coordinates& lower, int axis) const {
    const std::optional<int> solid = cutting(lower, axis);
    return solid && !only_grazes(*solid, lower, axis) ? solid : std::nullopt;
  }

 private:
  /// Each half is followed from the node of the grid that its end stands for.
  [[nodiscard]] std::optional<int> cutting_half(const Coordinates& node, int axis,
                                                double sign) const {
    const SideMap::Image image = geometry_.sides().image_of(node);
    const Vector from = position_of(image.node);
    Vector way{};
    way[axis] = sign / 2;
    const std::vector<int>& near = geometry_.solids_near(from);
    for (auto i = near.rbegin(); i != near.rend(); ++i) {
      const Shape& shape = geometry_.solids()[*i].shape;
      if (geometry_.may_cut_links(*i) &&
          cut_along(geometry_.grid(), shape, from, mirrored(way, image.mirrored_axes), 0))
        return *i;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<int> cutting(const Coordinates& lower, int axis) const {
    const std::optional<int> solid = cutting_half(lower, axis, 1);
    return solid ? solid : cutting_half(shifted(lower, axis, 1), axis, -1);
  }

  [[nodiscard]] bool is_open(const Coordinates& lower, int axis) const {
    return geometry_.is_fluid_node(lower) && geometry_.is_fluid_node(shifted(lower, axis, 1)) &&
           !cutting(lower, axis);
  }

  /// Whether the link is a mere chord of a thick solid: that has a node on one side of the link,
  /// and there is a way round on the other. The interpolated walls of those nodes already stand for
  /// it.
  [[nodiscard]] bool only_grazes(int solid, const Coordinates& lower, int axis) const {
    const Coordinates upper = shifted(lower, axis, 1);
    for (int across = 0; across < geometry_.grid().dimension(); ++across) {
      for (const int sign : {-1, 1}) {
        const auto is_beneath = [&](const Coordinates& end) {
          return geometry_.solid_holding(shifted(end, across, -sign)) == solid;
        };
        const auto leads_out = [&](const Coordinates& end) {
          return is_open(shifted(end, across, std::min(sign, 0)), across);
        };
        if (across != axis && (is_beneath(lower) || is_beneath(upper)) && leads_out(lower) &&
            leads_out(upper) && is_open(shifted(lower, across, sign), axis))
          return true;
      }
    }
    return false;
  }

  const Geometry& geometry_;
};

}  // namespace

double cutting_reach(const Shape& shape) {
  if (is_any_of<PixelDistance, SampledDistance, PartDistance>(shape)) return 0;
  // Any other function that is 1/2 all over the fluid describes whole cells.
  return std::isfinite(steepness(shape)) ? 0.5 + 1e-9 : 0.5 - 1e-15;
}

std::optional<double> first_cut(const Grid& grid, const Shape& shape, const Vector& from,
                                const Vector& way) {
  return cut_along(grid, shape, from, way, 20);
}

bool is_cut(const Geometry& geometry, const Coordinates& lower, int axis) {
  return CutFinder(geometry).closing(lower, axis).has_value();
}

CutLinks find_cut_links(const Geometry& geometry, const std::vector<Coordinates>& near_nodes) {
  const Block& block = geometry.block();
  const CutFinder finder(geometry);
  std::vector<bool> is_near(block.layout().sites);
  for (const Coordinates& node : near_nodes) is_near[block.site(node)] = true;
  CutLinks links;
  std::mutex lock;
  const auto search = [&](Index first, Index end) {
    for (Index n = first; n < end; ++n) {
      for (int link = 0; link < 2 * block.dimension(); ++link) {
        const int axis = link / 2;
        const Coordinates lower = shifted(near_nodes[n], axis, -(link % 2));
        const Index place = lower[axis] - block.origin()[axis];
        if (place < -1 || place >= block.size()[axis] || !geometry.is_fluid(block.site(lower)) ||
            !geometry.is_fluid(block.site(shifted(lower, axis, 1))))
          continue;
        // A link with two near ends is tested from the lower one.
        if (lower != near_nodes[n] && is_near[block.site(lower)]) continue;
        const std::optional<int> solid = finder.closing(lower, axis);
        if (!solid) continue;
        const std::lock_guard<std::mutex> guard(lock);
        links.emplace(3 * block.site(lower) + axis, CutLink{lower, *solid});
      }
    }
  };
  for_each_range(static_cast<Index>(near_nodes.size()), geometry.is_thread_safe(), search);
  return links;
}

}  // namespace meniscus::detail
