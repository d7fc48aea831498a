#include <algorithm>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <meniscus/domain/detail/sampled/fluid_distance.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/domain/smoothing.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/errors.hpp>

// The method is Meniscus's own; see "Smooth walls from images" in docs/method.md. Checkpoints hold
// a checksum of the walls, so the results must stay the same to the last bit.

namespace meniscus {
namespace {

using namespace detail;

using Samples = std::vector<float>;

/// Distances are needed only as far as the smoothing reaches.
constexpr Index reach = 12;
/// No node is nearer to the surface than this, so that round-off cannot change its side.
constexpr float least_distance = 0.02F;
/// A blur may put a node this far on the wrong side, where `keep_sides` then corrects it.
constexpr float tolerated_crossing = 0.05F;

/// A copy of several lines of nodes along one axis. It stays in the cache while many filters are
/// applied to it, and holds the lines side by side, so that the filters use vector instructions.
struct LineBundle {
  [[nodiscard]] float* layer(Index place) { return values.data() + place * lines; }

  Index lines, length;
  bool wraps;
  Samples values, spare;
};

/// Lets `change` work on all lines along an axis, a bundle at a time.
template <class Change>
void change_lines(Samples& values, const Grid& grid, int axis, const Change& change) {
  constexpr Index most_lines = 32;
  const Index length = grid.size()[axis];
  const Index stride = stride_along(grid, axis);
  const Index lines = grid.nodes() / length;
  for_each_range((lines + most_lines - 1) / most_lines, true, [&](Index first, Index end) {
    LineBundle bundle{0, length, wraps_along(grid, axis)};
    std::array<float*, most_lines> starts{};
    for (Index line = first * most_lines; line < end * most_lines; line += most_lines) {
      const Index count = bundle.lines = std::min(most_lines, lines - line);
      bundle.values.resize(count * length);
      bundle.spare.resize(count * length);
      for (Index k = 0; k < count; ++k)
        starts[k] = &values[(line + k) / stride * stride * length + (line + k) % stride];
      for (Index x = 0; x < length; ++x) {
        for (Index k = 0; k < count; ++k) bundle.values[k + count * x] = starts[k][x * stride];
      }
      change(bundle);
      for (Index x = 0; x < length; ++x) {
        for (Index k = 0; k < count; ++k) starts[k][x * stride] = bundle.values[k + count * x];
      }
    }
  });
}

/// Beyond a side, values are mirrored, or continued so that a plane stays flat up to the side.
enum class Edge { mirrored, straight };

/// Applies the filter (1, 2, 1) / 4 to nodes that are `spacing` apart.
void filter_lines(LineBundle& bundle, Index spacing, Edge edge) {
  const Index last = bundle.length - 1;
  const Index shift = spacing * bundle.lines;
  const float* const from = bundle.values.data();
  float* const to = bundle.spare.data();
  for (Index n = shift; n < bundle.length * bundle.lines - shift; ++n)
    to[n] = 0.5F * from[n] + 0.25F * from[n - shift] + 0.25F * from[n + shift];
  for (Index x = 0; x <= last; ++x) {
    if (x >= spacing && x <= last - spacing) continue;
    float* const target = to + x * bundle.lines;
    const auto add = [&](float factor, const float* source) {
      for (Index n = 0; n < bundle.lines; ++n) target[n] += factor * source[n];
    };
    std::fill_n(target, bundle.lines, 0.0F);
    add(0.5F, bundle.layer(x));
    for (const Index next : {x - spacing, x + spacing}) {
      const Index end = std::clamp<Index>(next, 0, last);
      if (next == end || bundle.wraps) {
        add(0.25F, bundle.layer((next + bundle.length) % bundle.length));
      } else {
        add(edge == Edge::straight ? -0.25F : 0.25F, bundle.layer(2 * end - next));
        if (edge == Edge::straight) add(0.5F, bundle.layer(end));
      }
    }
  }
  bundle.values.swap(bundle.spare);
}

void spread_along_lines(LineBundle& bundle) {
  bundle.spare = bundle.values;
  const Index all = bundle.length * bundle.lines;
  for (Index offset = 1; offset < bundle.length; ++offset) {
    const auto further = static_cast<float>(offset * offset);
    const auto may_fall = [further](float square) { return square > further; };
    if (offset % 4 == 0 && std::none_of(bundle.values.begin(), bundle.values.end(), may_fall))
      return;
    const auto lower = [&](Index here, Index there, Index count) {
      float* const to = bundle.values.data() + here;
      const float* const from = bundle.spare.data() + there;
      for (Index n = 0; n < count; ++n) to[n] = std::min(to[n], from[n] + further);
    };
    const Index shift = offset * bundle.lines;
    lower(0, shift, all - shift);
    lower(shift, 0, all - shift);
    if (!bundle.wraps) continue;
    lower(all - shift, 0, shift);
    lower(0, all - shift, shift);
  }
}

class Smoother {
 public:
  Smoother(const NodeFlags& is_inside, const Grid& grid) : grid_(grid), is_inside_(is_inside) {}

  [[nodiscard]] Samples surface() const {
    Samples distance = distance_to_pixels();
    for (int round = 0; round < 4; ++round) {
      blur(distance, 1, Edge::straight);
      keep_sides(distance);
      restore_volume(distance, 2);
      keep_sides(distance);
    }
    for (const Index scale : {2, 4, 8}) smooth_where_pixels_allow(distance, scale);
    return distance;
  }

 private:
  /// Calls `visit(here, there, count)` for runs of nodes and their neighbours along an axis.
  template <class Visit>
  void for_each_pair(int axis, const Visit& visit) const {
    const Index stride = stride_along(grid_, axis);
    const Index length = stride * grid_.size()[axis];
    if (stride == length) return;
    for (Index first = 0; first < grid_.nodes(); first += length) {
      visit(first, first + stride, length - stride);
      if (wraps_along(grid_, axis)) visit(first + length - stride, first, stride);
    }
  }

  [[nodiscard]] Samples distance_to_pixels() const {
    Samples distance = squared_distance_to(1, is_inside_, grid_);
    const Samples to_outside = squared_distance_to(0, is_inside_, grid_);
    for (std::size_t n = 0; n < distance.size(); ++n) {
      distance[n] = is_inside_[n] ? 0.5F - std::sqrt(to_outside[n]) : std::sqrt(distance[n]) - 0.5F;
    }
    return distance;
  }

  /// Comes close to a Gaussian blur whose standard deviation is about `scale`, a power of 2.
  void blur(Samples& values, Index scale, Edge edge) const {
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      change_lines(values, grid_, axis, [&](LineBundle& bundle) {
        for (Index spacing = 1; spacing <= scale && spacing < bundle.length; spacing *= 2) {
          filter_lines(bundle, spacing, edge);
          filter_lines(bundle, spacing, edge);
        }
      });
    }
  }

  /// Long steps need a wide blur, which would destroy narrow pores and corners. It is therefore
  /// taken only where it leaves the nodes around on their sides.
  void smooth_where_pixels_allow(Samples& distance, Index scale) const {
    Samples wide = distance;
    blur(wide, scale, Edge::straight);
    restore_volume(wide, scale);
    Samples harm(distance.size());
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

  void keep_sides(Samples& distance) const {
    for (std::size_t n = 0; n < distance.size(); ++n) {
      distance[n] = is_inside_[n] ? std::min(distance[n], -least_distance)
                                  : std::max(distance[n], least_distance);
    }
  }

  /// The faces of the pixels lie midway along the links that the surface cuts. This shifts the
  /// distance so that its local mean over those faces is 0, which undoes the shrinking by the blur.
  void restore_volume(Samples& distance, Index scale) const {
    Samples excess(distance.size());
    Samples weight(distance.size());
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      for_each_pair(axis, [&](Index here, Index there, Index count) {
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
  const NodeFlags& is_inside_;
};

}  // namespace

void detail::require_distance(const Shape& shape) {
  if (!shape.distance) throw InputError("the shape to smooth is empty: give a mask");
}

NodeFlags detail::nodes_in(const Shape& shape, const Grid& grid) {
  require_no_hole(shape, "a mask", grid);
  require_distance(shape);
  NodeFlags flags(grid.nodes());
  const Coordinates& size = grid.size();
  for_each_range(size[1] * size[2], is_built_in(shape), [&](Index first, Index end) {
    for (Index row = first; row < end; ++row) {
      for (Coordinates node{0, row % size[1], row / size[1]}; node[0] < size[0]; ++node[0])
        flags[grid.number_of(node)] =
            distance_within(grid, shape, position_of(node), 0) <= 0 ? 1 : 0;
    }
  });
  return flags;
}

void detail::spread_squared_distances(Samples& squares, const Grid& grid, int axis) {
  change_lines(squares, grid, axis, spread_along_lines);
}

Samples detail::squared_distance_to(std::uint8_t kind, const NodeFlags& flags, const Grid& grid) {
  Samples squared(flags.size());
  for (std::size_t n = 0; n < flags.size(); ++n) squared[n] = flags[n] == kind ? 0 : reach * reach;
  for (int axis = 0; axis < grid.dimension(); ++axis) spread_squared_distances(squared, grid, axis);
  return squared;
}

Samples detail::smooth_surface(const NodeFlags& is_inside, const Grid& grid) {
  return Smoother(is_inside, grid).surface();
}

Shape smoothed(const Shape& mask, const Domain& domain) {
  return smoothed_together({mask}, domain)[0];
}

std::vector<Shape> smoothed_together(const std::vector<Shape>& masks, const Domain& domain) {
  const Grid grid(domain);
  return parts_of_one_body(masks, grid,
                           [&](const NodeFlags& nodes) { return smooth_surface(nodes, grid); });
}

Shape smoothed_fluid(const Shape& mask, const Domain& domain, const std::vector<Solid>& solids) {
  const Grid grid(domain);
  return parts_of_one_body({mask}, grid, [&](const NodeFlags& nodes) {
    return distance_through_fluid(nodes, solid_nodes_of(solids, grid), grid);
  })[0];
}

}  // namespace meniscus
