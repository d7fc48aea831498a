#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/meniscus.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <string>

namespace meniscus::test {

/// A GPU has only the node schedule.
inline bool tests_fused() { return detail::resolved_schedule(Schedule::fused) == Schedule::fused; }

inline std::vector<Schedule> tested_schedules() {
  return tests_fused() ? std::vector{Schedule::fused, Schedule::node} : std::vector{Schedule::node};
}

inline Problem two_phase(const std::vector<Index>& size) {
  Problem problem;
  problem.domain.size = size;
  problem.fluid.reduced_temperature = 0.7;
  problem.fluid.tau = 0.8;
  problem.scheme = {Source::improved, 1.8};
  return problem;
}

/// Returns a problem whose fluid is above its critical temperature and has a density of 1.
inline Problem one_phase(const std::vector<Index>& size, double tau = 0.8) {
  Problem problem;
  problem.domain.size = size;
  problem.fluid.reduced_temperature = 1.5;
  problem.fluid.scale = 0.25;
  problem.fluid.tau = tau;
  problem.scheme.source = Source::improved;
  problem.initial.fill = 1.0;
  return problem;
}

/// Returns a moving drop without any symmetry. The grid has odd side lengths, and enough nodes for
/// each of three threads to get a band of rows.
inline Problem moving_drop() {
  Problem problem = two_phase({67, 53});
  problem.initial.regions = {{Phase::liquid, ball({25.3, 45.1}, 13), {0.03, -0.02}}};
  problem.force.body = {2e-6, 1e-6};
  problem.force.gravity = {-1e-6, 3e-6};
  return problem;
}

/// Returns a moving drop with periodic boundaries, flat, curved and moving walls, and a force
/// field.
inline Problem obstacle_course() {
  Problem problem = moving_drop();
  problem.domain.periodic = {false, true, true};
  Wall turning;
  turning.velocity = [](const Vector& x) {
    return Vector{-1e-3 * std::remainder(x[1] - 1.2, 53), 1e-3 * (x[0] - 52)};
  };
  problem.solids = {{ball({52, 1.2}, 7.3), turning},
                    {box({8, 15}, {20.4, 19}), {}},
                    {ball({14.2, 41.7}, 5.1), {50}}};
  problem.domain.wall.contact_angle = 110;
  problem.force.field = [](const Vector& x) { return Vector{1e-7 * x[1], -1e-7 * x[0]}; };
  return problem;
}

/// Returns the three-dimensional counterpart of `obstacle_course`.
inline Problem obstacle_course_3d() {
  Problem problem = two_phase({27, 21, 19});
  problem.domain.periodic = {false, true, true};
  problem.domain.wall.contact_angle = 110;
  problem.initial.regions = {{Phase::liquid, ball({7.3, 16.1, 3.2}, 8), {0.03, -0.02, 0.01}}};
  Wall turning;
  turning.velocity = [](const Vector& x) {
    return detail::cross({1e-3, -2e-3, 1e-3},
                         {x[0] - 20, std::remainder(x[1] - 1.2, 21), x[2] - 9.1});
  };
  problem.solids = {{ball({20, 1.2, 9.1}, 4.3), turning},
                    {box({3.5, 4.5, 10.5}, {9.4, 7.5, 14.5}), {}},
                    {ball({10.2, 12.7, 0.3}, 3.6), {50}}};
  problem.force = {{2e-6, 1e-6, -1e-6}, {-1e-6, 3e-6, 2e-6}, {}, [](const Vector& x) {
                     return Vector{1e-7 * x[1], -1e-7 * x[2], 2e-7 * x[0]};
                   }};
  return problem;
}

inline Side inlet(SidePlace at, const Vector& velocity) {
  return {at, SideType::velocity, velocity};
}

inline Side at_gauge_pressure(SidePlace at, double pressure) {
  Side side{at, SideType::pressure};
  side.gauge_pressure = pressure;
  return side;
}

/// A wall thinner than a node, which reaches every side of an obstacle course but those along y.
inline Shape thin_plate() { return box({-9, 12.2, -99}, {99, 12.4, 99}); }

/// Returns obstacle courses in which every type of side meets every other at an edge, and is cut by
/// solids and interfaces. The first has a nozzle and a floating pressure, and the last is periodic
/// along y.
inline std::vector<Problem> open_courses(int dimension) {
  Problem course = dimension == 2 ? obstacle_course() : obstacle_course_3d();
  const auto last = static_cast<double>(course.domain.size[0] - 1);
  const double z = dimension == 3 ? 9.2 : 0;
  course.domain.periodic = {false, false, false};
  course.solids[0].name = course.solids[1].name = "obstacles";
  course.solids.push_back({ball({last, 11.3, z}, 2.6), {70}, "in_the_outlet"});
  course.solids.push_back({thin_plate(), {}, "obstacles"});
  course.initial.regions.push_back({Phase::liquid, ball({last, 17.2, z}, 6), {0.01, 0}});

  Side nozzle = inlet(SidePlace::x_min, {0.02, 0.003});
  nozzle.phase = Phase::liquid;
  nozzle.profile = InletProfile::parabolic;
  nozzle.shape = ball({0, 9.3, z}, 5);
  nozzle.ramp_steps = 40;
  Side belt{SidePlace::y_max, SideType::wall, {0.01, 0}};
  belt.wall.contact_angle = 75;
  belt.name = "belt";
  const Side outflow{SidePlace::x_max, SideType::outflow};
  const Side wind = inlet(SidePlace::x_min, {0.01, -0.002});

  std::vector<Problem> courses(3, course);
  courses[0].sides = {nozzle, outflow, {SidePlace::y_min, SideType::symmetry}, belt};
  courses[1].sides = {wind,
                      nozzle,
                      outflow,
                      at_gauge_pressure(SidePlace::y_min, 1e-4),
                      {SidePlace::y_max, SideType::symmetry}};
  courses[2].sides = {wind, at_gauge_pressure(SidePlace::x_max, 0)};
  courses[2].domain.periodic = {false, true, true};
  if (dimension == 2) return courses;
  courses[0].sides.push_back({SidePlace::z_min, SideType::symmetry});
  courses[1].sides.push_back(inlet(SidePlace::z_min, {0, 0, 0.005}));
  courses[1].sides.push_back({SidePlace::z_max, SideType::outflow});
  return courses;
}

/// Returns the shape made of the nodes for which `is_solid` is true. Its walls lie halfway between
/// nodes, as those of a mask do.
inline Shape of_nodes(const std::function<bool(const Vector&)>& is_solid) {
  return {[is_solid](Vector x) {
    for (double& coordinate : x) coordinate = std::floor(coordinate + 0.5);
    return is_solid(x) ? -0.5 : 0.5;
  }};
}

/// Returns the obstacle course with randomly scattered solid nodes, many of which touch only at a
/// corner or an edge.
inline Problem among_specks(int dimension) {
  Problem problem = dimension == 2 ? obstacle_course() : obstacle_course_3d();
  const Shape specks = of_nodes([](const Vector& x) {
    return detail::random_at({std::lround(x[0]), std::lround(x[1]), std::lround(x[2])}, 1) < 0.15;
  });
  problem.solids.insert(problem.solids.begin(), {specks});
  problem.solids.push_back({thin_plate()});
  return problem;
}

/// Returns a periodic rock of about 25% porosity that wets, with liquid in one half. Its grains are
/// where a sum of random waves is high.
inline Problem rock(const std::vector<Index>& size, bool smooth = false) {
  const auto waves = [size](const Vector& x) {
    double sum = 0;
    for (Index k = 0; k < 12; ++k) {
      double phase = detail::random_at({k, 3, 0}, 2);
      for (Index a = 0; a < 3; ++a) {
        const auto length = static_cast<double>(size[a]);
        phase += std::rint((detail::random_at({k, a, 0}, 2) - 0.5) * length / 8) * x[a] / length;
      }
      sum += std::sin(2 * detail::pi * phase);
    }
    return sum + 1.65;
  };
  Problem problem = two_phase(size);
  problem.fluid.reduced_temperature = 0.8;
  const Shape grains = smooth ? Shape{[waves](const Vector& x) { return -waves(x); }}
                              : of_nodes([waves](const Vector& x) { return waves(x) > 0; });
  problem.solids = {{grains, {60}}};
  problem.initial.regions = {{Phase::liquid, box({3, -99, -99}, {20, 99, 99})}};
  problem.force.body = {1e-6, -2e-6, 3e-6};
  return problem;
}

/// Returns the problem in each form of the collision that the paper does not have.
inline std::vector<Problem> in_our_own_forms(const Problem& problem) {
  std::vector<Problem> forms(4, problem);
  forms[0].scheme.source = forms[1].scheme.source = forms[2].scheme.source = Source::invariant;
  forms[1].scheme.rates = forms[3].scheme.rates = {1.1, 1.3, 1.5};
  forms[2].fluid.gas_tau = 1.3;
  forms[3].fluid.gas_tau = 0.65;
  return forms;
}

/// Returns a problem of the helpers above with two fluids that do not mix.
inline Problem as_immiscible(Problem problem, double gas_density = 0.05) {
  problem.fluid = {};
  problem.fluid.model = FluidModel::immiscible;
  problem.fluid.liquid_density = 1;
  problem.fluid.gas_density = gas_density;
  problem.fluid.tau = 0.8;
  problem.fluid.gas_tau = 1.1;
  problem.fluid.surface_tension = 2e-3;
  problem.scheme = {};
  return problem;
}

/// The level is the logarithm of a fraction that may be as small as 6e-6, so it magnifies the
/// round-off of a step to 2e-11.
inline constexpr double mixture_round_off = 1e-9;

/// Returns courses of two immiscible fluids with every kind of boundary. In the last, the gas is
/// the denser.
inline std::vector<Problem> immiscible_courses(int dimension) {
  std::vector<Problem> courses{as_immiscible(among_specks(dimension))};
  for (const Problem& course : open_courses(dimension)) courses.push_back(as_immiscible(course));
  courses.back().fluid.gas_density = 3;
  courses.back().scheme.smagorinsky = 0.1;
  return courses;
}

inline double largest_difference(const NodeState& a, const NodeState& b) {
  const double difference =
      std::abs(a.density - b.density) + std::abs(a.temperature - b.temperature);
  const double speed = detail::norm(detail::difference(a.velocity, b.velocity));
  return std::isfinite(difference + speed) ? std::max(difference, speed) : HUGE_VAL;
}

inline NodeState state_at(const Fields& fields, std::size_t index) {
  return {fields.density[index], fields.velocity[index],
          fields.temperature.empty() ? 0 : fields.temperature[index]};
}

inline double largest_difference(const Fields& a, const Fields& b) {
  double largest = a.size == b.size ? 0 : HUGE_VAL;
  for (std::size_t i = 0; i < a.density.size() && a.size == b.size; ++i) {
    largest = std::max(largest, largest_difference(state_at(a, i), state_at(b, i)));
  }
  return largest;
}

inline Fields fields_after(const Problem& problem, Index steps, const Execution& execution = {}) {
  Simulation simulation(problem, execution);
  simulation.advance(steps);
  return simulation.fields();
}

/// Passes if `action` throws an `Error` whose message has all of these parts.
template <class Error = InputError, class Action>
testing::AssertionResult fails_with(const Action& action, const std::vector<std::string>& parts) {
  try {
    action();
  } catch (const Error& error) {
    const std::string message = error.what();
    for (const std::string& part : parts) {
      if (message.find(part) == std::string::npos) {
        return testing::AssertionFailure() << "'" << part << "' is missing from: " << message;
      }
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

inline testing::AssertionResult is_refused(const Problem& problem,
                                           const std::vector<std::string>& parts) {
  return fails_with([&] { const Simulation simulation(problem); }, parts);
}

}  // namespace meniscus::test
