#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/smoothing.hpp>
#include <meniscus/support/errors.hpp>

// The method is Meniscus's own; see "Smooth walls from images" in docs/method.md.

namespace meniscus {
namespace {

using namespace detail;

using Values = std::vector<float>;

/// A surface is smoothed over about the square root of this many nodes.
constexpr int rounds = 8;
/// Distances are needed only as far as the smoothing reaches.
constexpr Index reach = 8;
/// No node is nearer to the surface than this, so that round-off cannot change its side.
constexpr float least_distance = 0.02F;

class Smoother {
 public:
  Smoother(const Shape& mask, const Grid& grid) : grid_(grid), is_inside_(grid.nodes()) {
    for (int a = 0; a < 3; ++a) wraps_.at(a) = grid.periodic().at(a) && grid.shift().at(a) == 0;
    const Coordinates& size = grid.size();
    Coordinates node{};
    for (node[2] = 0; node[2] < size[2]; ++node[2]) {
      for (node[1] = 0; node[1] < size[1]; ++node[1]) {
        for (node[0] = 0; node[0] < size[0]; ++node[0])
          is_inside_[grid.number_of(node)] = grid.distance(mask, position_of(node)) <= 0;
      }
    }
  }

  [[nodiscard]] SampledDistance surface() const {
    Values distance = distance_to_pixels();
    for (int round = 0; round < rounds; ++round) {
      blur(distance, 2);
      keep_sides(distance);
      restore_volume(distance);
    }
    restore_volume(distance);
    return {std::make_shared<const Values>(std::move(distance)), grid_.size(), wraps_};
  }

 private:
  /// Calls `visit(here, there, count)` for runs of nodes and those `offset` further along an axis.
  template <class Visit>
  void for_each_pair(int axis, Index offset, const Visit& visit) const {
    const Coordinates& size = grid_.size();
    const Index stride = axis == 0 ? 1 : size[0] * (axis == 1 ? 1 : size[1]);
    const Index length = stride * size[axis];
    const Index shift = stride * offset;
    if (shift >= length) return;
    for (Index first = 0; first < grid_.nodes(); first += length) {
      visit(first, first + shift, length - shift);
      if (wraps_.at(axis)) visit(first + length - shift, first, shift);
    }
  }

  /// The squared distance to the nearest node of the other kind is found one axis at a time.
  [[nodiscard]] Values distance_to_pixels() const {
    Values distance(grid_.nodes());
    for (const bool inside : {false, true}) {
      Values squared(distance.size());
      for (std::size_t n = 0; n < squared.size(); ++n)
        squared[n] = is_inside_[n] == inside ? reach * reach : 0;
      for (int axis = 0; axis < grid_.dimension(); ++axis) {
        const Values before = squared;
        for (Index offset = 1; offset < reach; ++offset) {
          const auto further = static_cast<float>(offset * offset);
          for_each_pair(axis, offset, [&](Index here, Index there, Index count) {
            for (Index n = 0; n < count; ++n)
              squared[here + n] = std::min(squared[here + n], before[there + n] + further);
            for (Index n = 0; n < count; ++n)
              squared[there + n] = std::min(squared[there + n], before[here + n] + further);
          });
        }
      }
      for (std::size_t n = 0; n < squared.size(); ++n) {
        if (is_inside_[n] == inside)
          distance[n] = (inside ? -1.0F : 1.0F) * (std::sqrt(squared[n]) - 0.5F);
      }
    }
    return distance;
  }

  /// Applies the filter (1, 2, 1) / 4 along each axis. A node at a side keeps its value, so that a
  /// plane stays flat up to the side.
  void blur(Values& values, int times) const {
    const Coordinates& size = grid_.size();
    Values before;
    Index stride = 1;
    for (int axis = 0; axis < grid_.dimension(); stride *= size[axis++]) {
      const Index length = stride * size[axis];
      for (int time = 0; time < times && size[axis] > 1; ++time) {
        before = values;
        const auto filter = [&](Index first, Index count, Index back, Index ahead) {
          for (Index n = first; n < first + count; ++n)
            values[n] = before[n] / 2 + (before[n + back] + before[n + ahead]) / 4;
        };
        for (Index first = 0; first < grid_.nodes(); first += length) {
          filter(first + stride, length - 2 * stride, -stride, stride);
          if (!wraps_.at(axis)) continue;
          filter(first, stride, length - stride, stride);
          filter(first + length - stride, stride, -stride, stride - length);
        }
      }
    }
  }

  void keep_sides(Values& distance) const {
    for (std::size_t n = 0; n < distance.size(); ++n) {
      distance[n] = is_inside_[n] ? std::min(distance[n], -least_distance)
                                  : std::max(distance[n], least_distance);
    }
  }

  /// The faces of the pixels lie midway along the links that the surface cuts. This shifts the
  /// distance so that its local mean over those faces is 0, which undoes the shrinking by the blur.
  void restore_volume(Values& distance) const {
    Values excess(distance.size());
    Values weight(distance.size());
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      for_each_pair(axis, 1, [&](Index here, Index there, Index count) {
        for (const Index end = here + count; here < end; ++here, ++there) {
          if (distance[here] * distance[there] > 0) continue;
          const float facing = std::abs(distance[here] - distance[there]);
          for (const Index n : {here, there}) {
            excess[n] += facing * (distance[here] + distance[there]) / 2;
            weight[n] += facing;
          }
        }
      });
    }
    blur(excess, 12);
    blur(weight, 12);
    for (std::size_t n = 0; n < distance.size(); ++n) distance[n] -= excess[n] / (weight[n] + 1e-6F);
    keep_sides(distance);
  }

  const Grid& grid_;
  std::array<bool, 3> wraps_{};
  std::vector<bool> is_inside_;
};

}  // namespace

Shape smoothed(const Shape& mask, const Domain& domain) {
  if (!mask.distance) throw InputError("the shape to smooth is empty: give a mask");
  const Grid grid(domain);
  return {Smoother(mask, grid).surface()};
}

}  // namespace meniscus
