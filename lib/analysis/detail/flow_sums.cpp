#include <algorithm>
#include <meniscus/analysis/detail/flow_sums.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// A function of the coordinate along each axis, tabulated for the nodes of a block. The function
/// must be periodic in x if the grid has a shift, because a node then stands for its periodic image
/// nearest to `origin`, whose x differs from its own.
struct AxisTables {
  template <class Function>
  AxisTables(const FlowSource& source, const Vector& origin, DeviceArrays& arrays,
             const Function& function) {
    const Coordinates& size = source.grid.size();
    const Coordinates& shift = source.grid.shift();
    std::vector<double> table;
    std::vector<Index> moves;
    for (int a = 0; a < 3; ++a) {
      starts[a] = static_cast<Index>(table.size());
      const Index beyond = a == 0 && shift != Coordinates{} ? 2 * size[0] : 0;
      for (Index i = 0; i < source.block.size()[a] + beyond; ++i) {
        const auto x = static_cast<double>(source.block.origin()[a] + i);
        const Index periods = std::lrint((x - origin[a]) / static_cast<double>(size[a]));
        table.push_back(function(a, x));
        moves.push_back((periods * shift[a] % size[0] + size[0]) % size[0]);
      }
    }
    values = arrays.upload("meniscus::analysis::axis_tables", table);
    moves_along_x = arrays.upload("meniscus::analysis::axis_moves", moves);
  }

  /// `node` counts from the block's first node.
  MENISCUS_INLINE double operator()(int axis, const Array<Index, 3>& node) const {
    if (axis != 0) return values(starts[axis] + node[axis]);
    return values(node[0] + moves_along_x(starts[1] + node[1]) +
                  moves_along_x(starts[2] + node[2]));
  }

  DeviceSpan<const double*> values;
  DeviceSpan<const Index*> moves_along_x;
  Array<Index, 3> starts{};
};

struct FlowTerms {
  using Sums = FlowSums;

  template <int Dimension>
  MENISCUS_INLINE void add(const Array<Index, 3>& node, double density, double fraction,
                           const Array<double, Dimension>& u, Sums& sums) const {
    double squared_speed = 0;
    for (int a = 0; a < Dimension; ++a) {
      squared_speed += u[a] * u[a];
      sums.momentum[a] += density * u[a];
    }
    sums.mass.add(density);
    sums.twice_energy += density * squared_speed;
    if (density < limits.densest_gas) {
      if (squared_speed > limits.gas) sums.in_fast_gas += density * squared_speed;
    } else if (squared_speed > limits.liquid) {
      sums.in_fast_liquid += density * squared_speed;
    }
    sums.lightest = density < sums.lightest ? density : sums.lightest;
    sums.densest = density > sums.densest ? density : sums.densest;
    sums.squared_speed = squared_speed > sums.squared_speed ? squared_speed : sums.squared_speed;
    sums.liquid_volume += fraction;
    if (liquid.mass_of(density, fraction) == 0) return;
    sums.include_liquid_layers(node[Dimension - 1], node[Dimension - 1]);
    if (!(fraction > 0.5)) return;
    ++sums.liquid_nodes;
    for (int a = 0; a < Dimension; ++a) {
      // All threads store the same value. The test keeps them from fighting for its cache line.
      double& flag = has_liquid(static_cast<Index>(places(a, node)));
      if (flag == 0) flag = 1;
    }
  }

  LiquidMeasure liquid;
  AxisTables places;  // in `has_liquid`
  DeviceSpan<double*> has_liquid;
  SpeedLimits limits;
};

struct LiquidTerms {
  using Sums = LiquidSums;

  template <int Dimension>
  MENISCUS_INLINE void add(const Array<Index, 3>& node, double density, double fraction,
                           const Array<double, Dimension>& u, Sums& sums) const {
    density = liquid.mass_of(density, fraction);
    if (density == 0) return;
    sums.mass += density;
    for (int a = 0; a < Dimension; ++a) {
      const double r = offsets(a, node);
      sums.momentum[a] += density * u[a];
      sums.first[a] += density * r;
      sums.second[a] += density * r * r;
    }
    sums.angular_momentum += density * (offsets(0, node) * u[1] - offsets(1, node) * u[0]);
  }

  LiquidMeasure liquid;
  AxisTables offsets;
};

/// Adds a slab's nodes to the partial sums, one partial sum for each thread. Its nodes are
/// consecutive on a CPU, and `stride` apart on a GPU, so that neighbouring threads read together.
template <int Dimension, class Terms>
struct AddSlab {
  MENISCUS_INLINE Array<Index, 3> coordinates_of(Index number) const {
    return {{number % nx, number / nx % ny, number / nx / ny}};
  }

  MENISCUS_INLINE void operator()(Index part) const {
    const Index first = stride == 1 ? part * nodes_in_part : part;
    const Index limit = first + stride * nodes_in_part;
    const Index end = limit < slab.count ? limit : slab.count;
    // The coordinates are advanced by additions, since a division for each node would be slow.
    Array<Index, 3> node = coordinates_of(slab.first + first);
    const Array<Index, 3> step = coordinates_of(stride);
    typename Terms::Sums sums = partial(part);
    for (Index n = first; n < end; n += stride) {
      if (flow.density[n] != 0) {
        Array<double, Dimension> u;
        for (int a = 0; a < Dimension; ++a) u[a] = flow.velocity[a * flow.stride + n];
        const double fraction = terms.liquid.is_given
                                    ? flow.extras[MixtureExtras::fraction * flow.stride + n]
                                    : terms.liquid.fraction_at(flow.density[n]);
        terms.add(node, flow.density[n], fraction, u, sums);
      }
      for (int a = 0; a < 3; ++a) node[a] += step[a];
      if (node[0] >= nx) {
        node[0] -= nx;
        ++node[1];
      }
      if (Dimension == 3 && node[1] >= ny) {
        node[1] -= ny;
        ++node[2];
      }
    }
    partial(part) = sums;
  }

  Terms terms;
  DeviceSpan<typename Terms::Sums*> partial;
  FlowArrays flow;
  NodeRange slab;
  Index nx, ny, nodes_in_part, stride;
};

/// Adds every `stride`-th partial sum to the first of them.
template <class Sums>
struct FoldPartialSums {
  MENISCUS_INLINE void operator()(Index first) const {
    for (Index part = first + stride; part < length_of(partial); part += stride)
      partial(first).add(partial(part));
  }

  DeviceSpan<Sums*> partial;
  Index stride;
};

template <class Sums>
struct ClearPartialSums {
  MENISCUS_INLINE void operator()(Index part) const { partial(part) = Sums{}; }

  DeviceSpan<Sums*> partial;
};

/// The flow is computed slab by slab into a buffer, which on a CPU stays in cache. Only a few
/// hundred partial sums are copied to the host.
template <int Dimension, class Terms>
typename Terms::Sums sum_over_nodes(const FlowSource& source, NodeRange nodes, const Terms& terms) {
  using Sums = typename Terms::Sums;
  const Layout& layout = source.block.layout();
  const bool as_on_gpu = source.schedule == Schedule::node;
  const Index slab_rows = std::max<Index>(1, (Index{1} << (as_on_gpu ? 20 : 16)) / layout.nx);
  const Index slab_nodes = std::min(slab_rows, layout.rows()) * layout.nx;
  const Index parts = std::clamp<Index>(slab_nodes / 32, 1, as_on_gpu ? 32768 : 128);
  const auto partial = uninitialized<Sums>("meniscus::analysis::partial_sums", parts);
  ParallelLaunch::for_each("meniscus::analysis::clear_sums", parts,
                           ClearPartialSums<Sums>{partial});

  const int extras = source.liquid.is_given ? MixtureExtras::count : 0;
  double* const buffer = source.engine.staging_buffer((1 + Dimension + extras) * slab_nodes);
  const FlowArrays flow{buffer, buffer + slab_nodes, slab_nodes,
                        extras > 0 ? buffer + (1 + Dimension) * slab_nodes : nullptr};
  const Index end = nodes.first + nodes.count;
  for (Index first = nodes.first; first < end; first += slab_nodes) {
    const NodeRange slab{first, std::min(slab_nodes, end - first)};
    source.engine.read_flow(slab, flow);
    const AddSlab<Dimension, Terms> add_slab{terms,
                                             partial,
                                             flow,
                                             slab,
                                             layout.nx,
                                             layout.ny,
                                             (slab.count + parts - 1) / parts,
                                             as_on_gpu ? parts : 1};
    ParallelLaunch::for_each("meniscus::analysis::sum_flow", parts, add_slab, 64);
  }
  const Index folded = std::min<Index>(parts, 256);
  ParallelLaunch::for_each("meniscus::analysis::fold_sums", folded,
                           FoldPartialSums<Sums>{partial, folded});
  std::vector<Sums> on_host(folded);
  copy_to_host(on_host.data(), DeviceSpan<Sums*>(partial.data(), folded));
  Sums total;
  for (const Sums& part : on_host) total.add(part);
  return total;
}

template <class Terms>
typename Terms::Sums sum_terms(const FlowSource& source, NodeRange nodes, const Terms& terms) {
  return source.block.dimension() == 2 ? sum_over_nodes<2>(source, nodes, terms)
                                       : sum_over_nodes<3>(source, nodes, terms);
}

FlowSurvey sum_flow(const FlowSource& source, const Vector& origin) {
  const Coordinates& size = source.grid.size();
  const Coordinates starts{0, size[0], size[0] + size[1]};
  const auto place = [&](int axis, double x) {
    return static_cast<double>(starts[axis] + static_cast<Index>(x) % size[axis]);
  };
  DeviceArrays arrays;
  const auto flags = arrays.zeros<double>("meniscus::analysis::has_liquid", starts[2] + size[2]);
  const FlowSums sums =
      sum_terms(source, {0, source.block.layout().nodes()},
                FlowTerms{source.liquid, {source, origin, arrays, place}, flags, source.limits});
  return {sums, to_host(flags)};
}

LiquidSums sum_liquid(const FlowSource& source, const FlowSums& of_block, const Vector& origin) {
  if (of_block.liquid_nodes == 0) return {};
  const Layout& layout = source.block.layout();
  const Index layer = source.block.dimension() == 2 ? layout.nx : layout.nx * layout.ny;
  const Index first = of_block.first_liquid_layer * layer;
  const NodeRange nodes{first, (of_block.last_liquid_layer + 1) * layer - first};
  const auto offset = [&](int axis, double x) {
    const auto period = static_cast<double>(source.grid.size()[axis]);
    return source.grid.periodic()[axis] ? std::remainder(x - origin[axis], period)
                                        : x - origin[axis];
  };
  DeviceArrays arrays;
  return sum_terms(source, nodes, LiquidTerms{source.liquid, {source, origin, arrays, offset}});
}

}  // namespace meniscus::detail
