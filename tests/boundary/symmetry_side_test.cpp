#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// Returns a problem that is symmetric about the planes y = 15.5 and, in three dimensions, z = 9.5.
/// Only the upper parts of its shapes need be given for a half or a quarter.
Problem symmetric_problem(int dimension) {
  const double z = dimension == 3 ? 9.5 : 0;
  Problem problem =
      two_phase(dimension == 3 ? std::vector<Index>{30, 32, 20} : std::vector<Index>{30, 32});
  problem.domain.periodic = {false, false, false};
  problem.domain.wall.contact_angle = 70;
  problem.initial.regions = {{Phase::liquid, ball({10.3, 15.5, z}, 8), {0.02, 0}}};
  problem.solids = {{ball({19.2, 15.5, z}, 3.7), {55}, "ball"}};
  for (const double sign : {-1, 1}) {
    const Vector center{7.4, 15.5 + sign * 4.3, z};
    Wall turning{120};
    turning.velocity = [=](const Vector& x) {
      return math::cross({0, 0, 2e-3 * sign}, math::difference(x, center));
    };
    problem.solids.push_back({ball(center, 2.9), turning});
  }
  problem.force.gravity = {1e-5, 0};
  problem.sides = {inlet(SidePlace::x_min, {0.02, 0}), {SidePlace::x_max, SideType::outflow}};
  problem.sides[0].profile = InletProfile::parabolic;
  return problem;
}

void expect_the_part_to_be_as_the_whole(const Problem& whole, const Execution& execution) {
  Problem part = whole;
  part.domain.size[1] = 16;
  part.sides.push_back({SidePlace::y_max, SideType::symmetry});
  if (part.domain.size.size() == 3) {
    part.domain.size[2] = 10;
    part.sides.push_back({SidePlace::z_max, SideType::symmetry});
  }
  Simulation of_whole(whole, execution);
  Simulation of_part(part, execution);
  of_whole.advance(500);
  of_part.advance(500);
  const Fields all = of_whole.fields();
  const Fields some = of_part.fields();
  double largest = 0;
  for (std::size_t i = 0; i < some.density.size(); ++i) {
    const auto [x, y, z] = some.node(i);
    largest =
        std::max(largest, largest_difference(state_at(some, i), state_at(all, all.index(x, y, z))));
  }
  testing::Test::RecordProperty("largest", testing::PrintToString(largest));
  EXPECT_LT(largest, 1e-11);
  EXPECT_NEAR(solid_loads(of_part)[0].force[0] * (part.domain.size.size() == 3 ? 4 : 2),
              solid_loads(of_whole)[0].force[0], 1e-9);
}

TEST(SymmetrySide, HalfADomainGivesTheResultOfTheWhole) {
  for (const Schedule schedule : tested_schedules()) {
    expect_the_part_to_be_as_the_whole(symmetric_problem(2), {Precision::float64, schedule});
    expect_the_part_to_be_as_the_whole(in_our_own_forms(symmetric_problem(2))[2],
                                       {Precision::float64, schedule});
  }
}

TEST(SymmetrySide, SoDoesAQuarterInThreeDimensions) {
  expect_the_part_to_be_as_the_whole(symmetric_problem(3), {});
}

TEST(SymmetrySide, SoDoesHalfOfAClosedOrPeriodicDomain) {
  Problem problem = symmetric_problem(2);
  problem.sides.clear();
  expect_the_part_to_be_as_the_whole(problem, {});
  problem.domain.periodic[0] = true;
  expect_the_part_to_be_as_the_whole(problem, {});
}

TEST(SymmetrySide, AtTheLowerEndItMatchesAPeriodicDomain) {
  Problem whole = two_phase({40, 36});
  whole.initial.regions = {{Phase::liquid, ellipsoid({-0.5, -0.5}, {13, 9})}};
  Problem part = whole;
  part.domain = {{20, 18}, {false, false, false}};
  for (const SidePlace at :
       {SidePlace::x_min, SidePlace::x_max, SidePlace::y_min, SidePlace::y_max})
    part.sides.push_back({at, SideType::symmetry});
  const Fields all = fields_after(whole, 300);
  const Fields some = fields_after(part, 300);
  for (std::size_t i = 0; i < some.density.size(); ++i)
    ASSERT_NEAR(some.density[i], all.density[all.index(some.node(i)[0], some.node(i)[1])], 1e-11);
}

TEST(WallSide, SlidesAndWetsAsASolidInItsPlaceDoes) {
  Problem with_side = two_phase({48, 30});
  with_side.domain.periodic = {true, false, true};
  with_side.domain.wall.contact_angle = 120;
  with_side.initial.regions = {{Phase::liquid, box({12, -9}, {33, 40})}};
  Problem with_solid = with_side;
  with_side.sides = {{SidePlace::y_max, SideType::wall, {0.01, 0}}};
  with_side.sides[0].wall.contact_angle = 60;
  with_solid.domain.size[1] = 33;
  with_solid.solids = {{half_space({0, 29.5}, {0, -1}), {60, {}, [](const Vector&) {
                                                           return Vector{0.01, 0};
                                                         }}}};
  const Fields side = fields_after(with_side, 300);
  const Fields solid = fields_after(with_solid, 300);
  for (std::size_t i = 0; i < side.density.size(); ++i)
    ASSERT_LT(largest_difference(state_at(side, i), state_at(solid, i)), 1e-11);
}

}  // namespace
}  // namespace meniscus::test
