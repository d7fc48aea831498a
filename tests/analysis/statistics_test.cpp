#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// The sums as their definitions read, for a drop that no periodic boundary cuts.
struct PlainSums {
  explicit PlainSums(const Simulation& simulation) {
    const Fields fields = simulation.fields();
    const Coexistence phases = simulation.properties().two_phase.value().lattice;
    all.density_min = HUGE_VAL;
    long double mass = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.is_solid(i)) continue;
      const double density = fields.density[i];
      const Vector& u = fields.velocity[i];
      mass += density;
      all.density_min = std::min(all.density_min, density);
      all.density_max = std::max(all.density_max, density);
      all.max_speed = std::max(all.max_speed, math::norm(u));
      all.kinetic_energy += density * math::dot(u, u) / 2;
      all.momentum = math::moved(all.momentum, u, density);
      if (2 * density <= phases.gas_density + phases.liquid_density) continue;
      ++all.liquid_nodes;
      drop.mass += density;
      drop.center = math::moved(drop.center, math::position_of(fields.node(i)), density);
      drop.velocity = math::moved(drop.velocity, u, density);
    }
    all.mass = static_cast<double>(mass);
    drop.center = math::scaled(drop.center, 1 / drop.mass);
    drop.velocity = math::scaled(drop.velocity, 1 / drop.mass);
  }

  Statistics all;
  Drop drop;
};

void expect_plain_sums(const Simulation& simulation) {
  const PlainSums expected(simulation);
  const Statistics all = statistics(simulation);
  const auto apart = [](const Vector& a, const Vector& b) {
    return math::norm(math::difference(a, b));
  };
  EXPECT_NEAR(all.mass / expected.all.mass, 1, 1e-14);
  EXPECT_EQ(all.density_min, expected.all.density_min);
  EXPECT_EQ(all.density_max, expected.all.density_max);
  EXPECT_NEAR(all.max_speed, expected.all.max_speed, 1e-15);
  EXPECT_NEAR(all.kinetic_energy / expected.all.kinetic_energy, 1, 1e-11);
  EXPECT_LT(apart(all.momentum, expected.all.momentum), 1e-9);
  EXPECT_EQ(all.liquid_nodes, expected.all.liquid_nodes);
  const Drop drop = measure_drop(simulation);
  EXPECT_LT(apart(drop.center, expected.drop.center), 1e-9);
  EXPECT_LT(apart(drop.velocity, expected.drop.velocity), 1e-13);
}

TEST(Statistics, EqualPlainSumsOverTheFields) {
  // The first has more nodes than a slab of either schedule, and the drop lies across two slabs.
  const std::vector<std::pair<std::vector<Index>, Vector>> grids{
      {{1031, 1041}, {700.3, 1015.2}}, {{47, 45, 49}, {30.1, 20.7, 31.4}}};
  for (const auto& [size, center] : grids) {
    Problem problem = two_phase(size);
    problem.solids = {{ball({5, 6}, 4.2)}};
    problem.initial.regions = {{Phase::liquid, ball(center, 11), {0.02, -0.01}}};
    for (const Execution execution : {Execution{Precision::float64, Schedule::fused},
                                      Execution{Precision::float32, Schedule::fused},
                                      Execution{Precision::float64, Schedule::node}}) {
      Simulation simulation(problem, execution);
      simulation.advance(3);
      expect_plain_sums(simulation);
    }
  }
}

}  // namespace
}  // namespace meniscus::test
