#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

template <class Change>
Problem drop_with(const Change& change) {
  Problem problem = moving_drop();
  change(problem);
  return problem;
}

TEST(BadInput, RelaxationRates) {
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.fluid.tau = 0.5; }), {"tau", "above 0.5"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.fluid.tau = NAN; }), {"tau", "finite"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.scheme.rates.bulk = 2; }), {"bulk_rate"}));
}

TEST(BadInput, TwoPhasesAboveTheCriticalPoint) {
  Problem problem = drop_with([](Problem& p) { p.fluid.reduced_temperature = 1.0; });
  EXPECT_TRUE(is_refused(problem, {"liquid region", "critical point", "below 1"}));
  problem.initial.regions.clear();
  EXPECT_TRUE(is_refused(problem, {"initial.fill", "critical point"}));
}

TEST(BadInput, ImaginaryPseudopotential) {
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.initial.fill = 10.3; }),
                         {"initial.fill", "not real", "density below 9.913", "scale"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.initial.fill = 11.0; }), {"denser than 10.5"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.fluid.scale = 2; }), {"not real", "scale"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.domain.wall.density = 10.3; }),
                         {"wall density", "not real"}));
  const auto one_bad_node = [](const Vector& x) { return NodeState{x == Vector{5, 7} ? 10.3 : 1}; };
  EXPECT_TRUE(is_refused(drop_with([&](Problem& p) { p.initial.state = one_bad_node; }),
                         {"node (5, 7)", "not real"}));
}

TEST(BadInput, Scheme) {
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.scheme.source = Source::none; }), {"none"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.scheme.k1 = 0.2; }), {"k1", "below 1/6"}));
  Problem cold = drop_with([](Problem& p) { p.scheme.epsilon = 0; });
  cold.fluid.reduced_temperature = 0.5;
  EXPECT_TRUE(is_refused(cold, {"epsilon = 0", "raise the temperature"}));
}

TEST(BadInput, GasTau) {
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.fluid.gas_tau = 0.5; }), {"gas_tau", "above 0.5"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.fluid.gas_tau = NAN; }), {"gas_tau", "finite"}));
  Problem hot = one_phase({8, 8});
  hot.fluid.gas_tau = 1.2;
  EXPECT_TRUE(is_refused(hot, {"fluid.gas_tau needs two phases"}));
}

TEST(BadInput, KelvinsK1) {
  Problem problem = drop_with([](Problem& p) { p.scheme.kelvin_k1 = true; });
  EXPECT_DOUBLE_EQ(Simulation(problem).properties().scheme.k1.value(), 1.0 / 6 - 1.8 / 4);
  problem.scheme.k1 = 0;
  EXPECT_TRUE(is_refused(problem, {"scheme.k1", "give one of them"}));
  problem.scheme.k1.reset();
  problem.fluid.surface_tension = 0.1;
  EXPECT_TRUE(is_refused(problem, {"fluid.surface_tension", "give one of them"}));
  problem.fluid.surface_tension.reset();
  problem.fluid.reduced_temperature = 0.8;
  problem.scheme.epsilon = 0;
  EXPECT_TRUE(is_refused(problem, {"no surface tension", "scheme.k1 = 0"}));
}

TEST(BadInput, Temperature) {
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.fluid.temperature = 0.4; }), {"exactly one"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.fluid.reduced_temperature = -1; }), {"above 0"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.fluid.reduced_temperature = 0.01; }), {"cold"}));
}

TEST(BadInput, Domain) {
  EXPECT_TRUE(is_refused(two_phase({}), {"domain.size"}));
  EXPECT_TRUE(is_refused(two_phase({8, 0}), {"8 x 0"}));
  EXPECT_TRUE(is_refused(two_phase({3000000, 3000000}), {"GB", "lower domain.size"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) { p.domain.shift[0] = 1; }), {"shift"}));
  EXPECT_TRUE(is_refused(drop_with([](Problem& p) {
                           p.solids = {{ball({}, 500), {}}};
                         }),
                         {"every node is solid"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.solids.resize(1); }), {"solid 1 has no shape"}));
  EXPECT_TRUE(
      is_refused(drop_with([](Problem& p) { p.force.gravity[2] = 1; }), {"two-dimensional"}));
}

}  // namespace
}  // namespace meniscus::test
