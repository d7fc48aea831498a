#pragma once

#include "support/helpers.hpp"

namespace meniscus::test {

/// Returns problems whose boundaries leave most nodes free to take two steps in one pass. Between
/// them they have every kind of boundary, and interfaces that cross the sides.
inline std::vector<Problem> roomy_courses(int dimension) {
  const double z = dimension == 3 ? 1 : 0;
  Problem periodic = dimension == 3 ? two_phase({19, 44, 26}) : two_phase({43, 97});
  periodic.initial.regions = {
      {Phase::liquid, ball({3.3, 4.1, 2.2 * z}, 11), {0.03, -0.02, 0.01 * z}}};
  periodic.initial.noise = 1e-3;
  periodic.force.gravity = {-1e-6, 3e-6, 1e-6 * z};
  std::vector<Problem> courses(6, periodic);

  courses[1].domain.shift[1] = 7;
  courses[1].force.field = [](const Vector& x) { return Vector{1e-7 * x[1], -1e-7 * x[0]}; };

  courses[2].domain.periodic = {false, true, true};
  courses[2].domain.wall.density = 0.3;

  courses[3].domain.periodic = {false, false, true};
  courses[3].domain.wall.contact_angle = 70;
  courses[3].sides = {{SidePlace::x_min, SideType::symmetry},
                      {SidePlace::x_max, SideType::symmetry}};

  courses[4].domain.periodic = {true, false, true};
  courses[4].sides = {inlet(SidePlace::y_min, {0.002, 0.01}),
                      {SidePlace::y_max, SideType::outflow}};

  const Shape touching_nodes = of_nodes([](const Vector& x) {
    return x[2] == 0 && ((x[0] == 5 && x[1] == 30) || (x[0] == 6 && x[1] == 31));
  });
  courses[5].solids = {{ball({12.2, 8.4, 5.3 * z}, 2.6), {60}}, {touching_nodes}};

  // In rows as long as these, only the ends stay behind.
  Problem wide = periodic;
  wide.domain.size = dimension == 3 ? std::vector<Index>{411, 20, 18} : std::vector<Index>{811, 41};
  wide.domain.periodic = {false, true, true};
  wide.initial.regions[0].shape = box({-9, 1.2, -99}, {999, 9.9, 99});
  wide.domain.wall.contact_angle = 70;
  courses.push_back(wide);
  wide.sides = {inlet(SidePlace::x_min, {0.01, 0.002}), {SidePlace::x_max, SideType::outflow}};
  wide.solids = {{ball({3.2, 9.4, 5.3 * z}, 1.6), {60}}};
  if (dimension == 2) wide.solids.push_back({ball({300.2, 29.4}, 1.6), {110}});
  courses.push_back(wide);
  return courses;
}

}  // namespace meniscus::test
