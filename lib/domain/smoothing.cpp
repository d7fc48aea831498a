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

/// Distances are needed only as far as the smoothing reaches.
constexpr Index reach = 12;
/// No node is nearer to the surface than this, so that round-off cannot change its side.
constexpr float least_distance = 0.02F;
/// A blur may put a node this far on the wrong side, where `keep_sides` then corrects it.
constexpr float tolerated_crossing = 0.05F;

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
    for (int round = 0; round < 4; ++round) {
      blur(distance, 1, Edge::straight);
      keep_sides(distance);
      restore_volume(distance, 2);
      keep_sides(distance);
    }
    for (const Index scale : {2, 4, 8}) smooth_where_pixels_allow(distance, scale);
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

  /// Beyond a side, values are mirrored, or continued so that a plane stays flat up to the side.
  enum class Edge { mirrored, straight };

  /// Applies the filter (1, 2, 1) / 4 to nodes that are `spacing` apart along an axis.
  void filter(const Values& from, Values& to, int axis, Index spacing, Edge edge) const {
    const Coordinates& size = grid_.size();
    const Index stride = axis == 0 ? 1 : size[0] * (axis == 1 ? 1 : size[1]);
    const Index last = size[axis] - 1;
    for (Index first = 0; first < grid_.nodes(); first += stride * size[axis]) {
      const auto layer = [&](Index x) { return &from[first + x * stride]; };
      for (Index x = 0; x <= last; ++x) {
        float* const target = &to[first + x * stride];
        const auto add = [&](float factor, const float* source) {
          for (Index n = 0; n < stride; ++n) target[n] += factor * source[n];
        };
        std::fill_n(target, stride, 0.0F);
        add(0.5F, layer(x));
        for (const Index next : {x - spacing, x + spacing}) {
          const Index end = std::clamp<Index>(next, 0, last);
          if (next == end) {
            add(0.25F, layer(next));
          } else if (wraps_.at(axis)) {
            add(0.25F, layer((next + size[axis]) % size[axis]));
          } else {
            add(edge == Edge::straight ? -0.25F : 0.25F, layer(2 * end - next));
            if (edge == Edge::straight) add(0.5F, layer(end));
          }
        }
      }
    }
  }

  /// Comes close to a Gaussian blur whose standard deviation is about `scale`, a power of 2.
  void blur(Values& values, Index scale, Edge edge) const {
    Values halfway(values.size());
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      for (Index spacing = 1; spacing <= scale && spacing < grid_.size()[axis]; spacing *= 2) {
        filter(values, halfway, axis, spacing, edge);
        filter(halfway, values, axis, spacing, edge);
      }
    }
  }

  /// Long steps need a wide blur, which would destroy narrow pores and corners. It is therefore
  /// taken only where it leaves the nodes around on their sides.
  void smooth_where_pixels_allow(Values& distance, Index scale) const {
    Values wide = distance;
    blur(wide, scale, Edge::straight);
    restore_volume(wide, scale);
    Values harm(distance.size());
    for (std::size_t n = 0; n < harm.size(); ++n)
      harm[n] = (is_inside_[n] ? wide[n] : -wide[n]) > tolerated_crossing ? 1 : 0;
    blur(harm, scale / 2, Edge::mirrored);
    // One harmed node is enough to reject the blur within about `scale` of it.
    const auto weight =
        static_cast<float>(4 * std::pow(1.5 * static_cast<double>(scale), grid_.dimension()));
    for (std::size_t n = 0; n < harm.size(); ++n)
      distance[n] += std::max(0.0F, 1 - weight * harm[n]) * (wide[n] - distance[n]);
    keep_sides(distance);
  }

  void keep_sides(Values& distance) const {
    for (std::size_t n = 0; n < distance.size(); ++n) {
      distance[n] = is_inside_[n] ? std::min(distance[n], -least_distance)
                                  : std::max(distance[n], least_distance);
    }
  }

  /// The faces of the pixels lie midway along the links that the surface cuts. This shifts the
  /// distance so that its local mean over those faces is 0, which undoes the shrinking by the blur.
  void restore_volume(Values& distance, Index scale) const {
    Values excess(distance.size());
    Values weight(distance.size());
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      for_each_pair(axis, 1, [&](Index here, Index there, Index count) {
        for (const Index end = here + count; here < end; ++here, ++there) {
          if (is_inside_[here] == is_inside_[there]) continue;
          const float facing = std::abs(distance[here] - distance[there]);
          for (const Index n : {here, there}) {
            excess[n] += facing * (distance[here] + distance[there]) / 2;
            weight[n] += facing;
          }
        }
      });
    }
    blur(excess, scale, Edge::mirrored);
    blur(weight, scale, Edge::mirrored);
    for (std::size_t n = 0; n < distance.size(); ++n)
      distance[n] -= excess[n] / (weight[n] + 1e-6F);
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
