#pragma once

#include <algorithm>
#include <cmath>
#include <meniscus/boundary/detail/kinds/bounce_back.hpp>
#include <meniscus/boundary/detail/kinds/periodic.hpp>
#include <meniscus/engine/detail/block_engine.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <vector>

// A model that has nothing to do with a fluid, to show that the engine runs any. Each of its three
// stages averages the last one's field over the neighbours, and adds a population to that.

namespace meniscus::test::toy {

using namespace detail;

template <int Stage>
struct Mix : NodeKernel {
  static constexpr const char* label = "meniscus::test::mix";

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    const auto f = populations_at<Lanes>(nodes, x);
    const auto mean = sum_of(values_around<Lanes>(nodes, Field{1 + (Stage + 2) % 3}, x)) / 9;
    lanes.store(nodes.neighbour(Field{1 + Stage}, 0, x), (mean + f[1 + 2 * Stage]) / 2);
    if constexpr (Stage == 0) {
      for (int i = 0; i < 9; ++i)
        lanes.store(nodes.population(opposite(i), x), 0.9 * f[i] + 0.1 * mean);
    }
  }
};

template <int Number>
struct Stage {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    nodes.template for_each<Mix<Number>>();
  }
};

/// The library has no wide loops for these stages.
template <int Number, class State>
void run_with_widest(Instructions /*chosen*/, const StageOnRows<Stage<Number>, State>& work) {
  work();
}

constexpr Index nx = 45, ny = 80, steps = 7;

inline double first_population(Index node, int direction) {
  return random_at({node, direction}, 1);
}

/// Returns the populations of the whole grid after the steps, by the plainest loops.
inline std::vector<double> plain_run(const Geometry& geometry) {
  const auto next = [&](Index n, int i) -> std::optional<Index> {
    const Coordinates node = neighbour(2, {n % nx, n / nx}, i);
    if (!geometry.is_fluid_node(node)) return std::nullopt;
    return geometry.grid().number_of(geometry.grid().wrap(node).value());
  };
  std::vector<double> f(9 * nx * ny), last(nx * ny);
  const auto mix = [&](int stage) {
    std::vector<double> mixed(last.size()), streamed(f.size());
    for (Index n = 0; n < nx * ny; ++n) {
      if (!next(n, 0)) continue;
      double mean = 0;
      for (int i = 0; i < 9; ++i) mean += next(n, i) ? last[*next(n, i)] / 9 : 0;
      mixed[n] = (mean + f[9 * n + 1 + Index{2} * stage]) / 2;
      for (int i = 0; i < 9; ++i)
        streamed[next(n, i) ? 9 * *next(n, i) + i : 9 * n + opposite(i)] =
            0.9 * f[9 * n + i] + 0.1 * mean;
    }
    last = mixed;
    if (stage == 0) f = streamed;
  };
  for (Index k = 0; k < 9 * nx * ny; ++k) f[k] = first_population(k / 9, static_cast<int>(k % 9));
  for (int stage = 2; stage < 3 + 3 * steps; ++stage) mix(stage % 3);
  return f;
}

template <class Sites>
std::unique_ptr<Engine> make_engine(const EngineSetup& setup) {
  using State = LatticeState<D2Q9, double, Sites>;
  static const std::tuple<Stage<0>, Stage<1>, Stage<2>> stages;
  return std::make_unique<BlockEngine<ParallelLaunch, State>>(
      setup,
      [](Program<ParallelLaunch, State>& program, const BoundaryKinds& kinds, RuleSetup& rules) {
        program.set_stage(0, std::get<0>(stages));
        program.set_stage(1, std::get<1>(stages));
        program.set_stage(2, std::get<2>(stages));
        program.template add_rule<Periodic::Rule>(one_of_type<Periodic>(kinds), rules);
        program.template add_rule<BounceBack::Rule>(one_of_type<BounceBack>(kinds), rules);
        return std::vector<std::unique_ptr<ModelKernels>>{};
      });
}

struct Outcome {
  double error;
  int steps_per_pass;
};

/// Runs the model around a ball, and compares this rank's block with `plain_run`.
inline Outcome run(const Ranks& ranks, Schedule schedule, Storage storage) {
  const Grid grid(Domain{{nx, ny}});
  const Decomposition cuts(grid, std::vector(ranks.count(), 1.0 / ranks.count()), {});
  const Block block(2, cuts.origin(ranks.own()), cuts.size(ranks.own()), 8);
  const std::vector<Solid> solids{{ball({3, 37}, 7.3), {}}};
  const std::vector<Side> sides;
  const Wall wall;
  const Geometry geometry(grid, block, wall, solids, sides, false);

  BoundaryKinds kinds;
  kinds.push_back(std::make_unique<Periodic>());
  kinds.push_back(std::make_unique<BounceBack>());
  Boundaries boundaries = find_boundaries({ranks, geometry, 16}, std::move(kinds));
  const Exchanges exchanges{ranks.private_network(),
                            plan_exchange(ranks, cuts, geometry, boundaries.remote_populations, 16),
                            plan_exchange(ranks, cuts, geometry, boundaries.remote_nodes, 16)};
  Declaration declaration;
  for (const int stage : {0, 1, 2}) {
    declaration.fields.push_back(
        {Field{1 + stage}, "mixed", Components::one, LivesOn::fluid_and_neighbours, 0, 1 + stage});
    declaration.reads.push_back({Field{1 + (stage + 2) % 3}});
  }
  const EngineSetup setup{grid,        block,
                          boundaries,  exchanges,
                          declaration, {Precision::float64, resolved_schedule(schedule), storage}};
  const auto engine = storage == Storage::dense ? make_engine<DenseSites>(setup)
                                                : make_engine<SparseSites<D2Q9>>(setup);

  const NodeRange all{0, block.layout().nodes()};
  const auto number_of = [&](Index k) { return grid.number_of(block.node_numbered(k / 9)); };
  std::vector<double> f(9 * all.count);
  for (Index k = 0; k < 9 * all.count; ++k)
    f[k] = first_population(number_of(k), static_cast<int>(k % 9));
  upload(*engine, field::populations, all, f);
  ranks.in_step([&] {
    engine->resume(false);
    engine->advance(steps);
  });
  download(*engine, field::populations, all, f);

  const Block whole(2, {}, grid.size(), 8);
  const std::vector<double> expected = plain_run({grid, whole, wall, solids, sides, false});
  double error = 0;
  for (Index k = 0; k < 9 * all.count; ++k)
    error += std::abs(f[k] - expected[9 * number_of(k) + k % 9]);
  return {error, engine->steps_per_pass()};
}

}  // namespace meniscus::test::toy
