#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/meniscus.hpp>
#include <meniscus/studies/detail/pore_space.hpp>
#include <meniscus/studies/detail/sample.hpp>
#include <string>
#include <vector>

#include "support/scratch.hpp"

namespace meniscus {
namespace {

namespace studies = detail::studies;
using Porous = test::WithScratchFolder;

Case slit(Index length, Index width) {
  Case input;
  input.problem.domain.size = {length, width};
  input.problem.domain.periodic = {true, false};
  input.problem.domain.wall.contact_angle = 45;
  input.problem.fluid.reduced_temperature = 0.8;
  input.problem.fluid.interface_width = 4;
  return input;
}

TEST_F(Porous, ASlitHasItsPermeabilityWithOrWithoutAFolder) {
  porous::PermeabilityOptions options;
  std::vector<std::string> lines;
  options.on_result = [&](const std::string& line) { lines.push_back(line); };
  const porous::Permeability plain = porous::permeability(slit(6, 20), options);
  EXPECT_NEAR(plain.permeability.value(), 20.0 * 20 / 12, 0.01);
  EXPECT_EQ(plain.porosity, 1);
  EXPECT_EQ(plain.connected_porosity, 1);
  EXPECT_NE(lines.at(1).find("permeability 33.33"), std::string::npos);

  options.out = folder;
  EXPECT_EQ(porous::permeability(slit(6, 20), options).permeability, plain.permeability);
  for (const char* name : {"summary.json", "history.csv", "checkpoint.h5"})
    EXPECT_TRUE(std::filesystem::exists(folder / name)) << name;
  EXPECT_THROW(porous::permeability(slit(6, 20), options), InputError);
}

TEST_F(Porous, AStoppedCurveIsResumed) {
  Case input = slit(6, 20);
  input.steps = 400;
  porous::CapillaryPressureOptions options;
  options.points = 2;
  options.drainage_only = true;
  const porous::CapillaryPressure whole = porous::capillary_pressure(input, options);

  options.out = folder;
  bool is_late = false;
  options.control.on_progress = [&](const RunProgress& now) { is_late = now.step >= 500; };
  options.control.should_stop = [&] { return is_late; };
  const porous::CapillaryPressure part = porous::capillary_pressure(input, options);
  EXPECT_TRUE(part.stopped_early);
  EXPECT_EQ(part.points.size(), 1);

  options.control = {};
  options.earlier_results = EarlierResults::resume;
  const porous::CapillaryPressure rest = porous::capillary_pressure(input, options);
  ASSERT_EQ(rest.points.size(), 2);
  EXPECT_EQ(rest.step, 800);
  EXPECT_NEAR(rest.points[1].saturation, whole.points.at(1).saturation, 1e-12);
}

TEST_F(Porous, EachPhaseAloneHasTheWholePermeability) {
  Case input = slit(4, 20);
  input.problem.domain.wall.contact_angle = 90;
  input.steps = 20'000;
  porous::RelativePermeabilityOptions options;
  options.saturations = {0, 1};
  const porous::RelativePermeability curves = porous::relative_permeability(input, options);
  ASSERT_EQ(curves.points.size(), 2);
  EXPECT_NEAR(curves.points[0].gas, 1, 0.02);
  EXPECT_NEAR(curves.points[1].liquid, 1, 0.02);
  EXPECT_TRUE(curves.points[0].gas_connected && !curves.points[0].liquid_connected);
}

TEST_F(Porous, BadOptionsAreRefused) {
  porous::PermeabilityOptions options;
  for (const int axis : {-1, 2, 3}) {
    options.axis = axis;
    EXPECT_THROW(porous::permeability(slit(6, 20), options), InputError);
  }
  options = {};
  options.earlier_results = EarlierResults::resume;
  EXPECT_THROW(porous::permeability(slit(6, 20), options), InputError);
  EXPECT_THROW(porous::capillary_pressure(slit(6, 20)), InputError);  // it has no steps
}

TEST(Samples, KeepTheThreadsAndTheTreeOfBuiltInShapes) {
  Problem sample = slit(16, 16).problem;
  sample.domain.periodic = {false, false};
  sample.solids = {{outside_of(ball({8, 8}, 20))}, {Shape{[](const Vector& x) { return x[1]; }}}};
  for (const Problem& changed :
       {studies::periodic_sample(sample, 0), studies::moved_sample(sample, 0, 5)}) {
    EXPECT_TRUE(detail::is_built_in(changed.solids[0].shape));
    EXPECT_EQ(detail::steepness(changed.solids[0].shape), 1);
    EXPECT_FALSE(detail::is_built_in(changed.solids[1].shape));
  }
}

TEST(PoreSpace, DistancesReachFarSolidsSidesAndThinWalls) {
  Problem problem = slit(70, 41).problem;
  problem.solids = {{ball({3, 20}, 0.1)}, {box({40.3, -1}, {40.6, 42})}};
  const Simulation simulation(problem);
  const studies::PoreSpace space(simulation);
  const std::vector<float> distances = space.wall_distances(studies::fluid_nodes(simulation));
  for (Index y = 0; y < 41; ++y) {
    for (Index x = 0; x < 70; ++x) {
      const auto to_node =
          static_cast<float>(std::hypot(std::min(std::abs(x - 3), 73 - x), y - 20));
      const auto to_wall = static_cast<float>(std::min({y + 1, 41 - y, x <= 40 ? 41 - x : x - 40}));
      ASSERT_FLOAT_EQ(distances[x + 70 * y], std::min(to_node, to_wall)) << x << ", " << y;
    }
  }
}

TEST(ConnectedRegions, JoinAcrossPeriodicSides) {
  Problem problem = slit(64, 32).problem;
  problem.initial.regions = {{Phase::liquid, ball({0, 16}, 9)}, {Phase::liquid, ball({32, 16}, 6)}};
  const Simulation simulation(problem);
  const auto drops = connected_regions(simulation, Phase::liquid);
  const auto gas = connected_regions(simulation, Phase::gas);
  ASSERT_EQ(drops.size(), 2);
  ASSERT_EQ(gas.size(), 1);
  EXPECT_NEAR(std::sqrt(static_cast<double>(drops[0].size()) / math::pi), 9, 0.5);
  EXPECT_EQ(drops[0].size() + drops[1].size() + gas[0].size(), 64 * 32);
}

}  // namespace
}  // namespace meniscus
