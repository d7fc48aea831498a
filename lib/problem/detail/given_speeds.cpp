#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/rigid_motion.hpp>
#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/problem/detail/given_speeds.hpp>

namespace meniscus::detail {
namespace {

constexpr Index samples = 4000;

template <class Speed>
double highest_sample(const Grid& grid, const Speed& speed_at) {
  double highest = 0;
  for (const Coordinates& node : grid.sample_nodes(samples))
    highest = std::max(highest, speed_at(position_of(node)));
  return highest;
}

double speed_on_face(const Wall& wall, int face, const Grid& grid) {
  const int axis = face / 2;
  if (!wall.velocity || axis >= grid.dimension() || grid.periodic()[axis]) return 0;
  return highest_sample(grid, [&](Vector point) {
    point[axis] = face % 2 == 0 ? -0.5 : static_cast<double>(grid.size()[axis]) - 0.5;
    return norm(wall.velocity(point));
  });
}

double initial_speed(const Problem& problem, const Grid& grid) {
  const Initial& initial = problem.initial;
  if (initial.state) {
    return highest_sample(grid, [&](const Vector& point) {
      const auto covers = [&](const Solid& solid) {
        return solid.shape.distance && grid.distance(solid.shape, point) <= 0;
      };
      const bool is_solid = std::any_of(problem.solids.begin(), problem.solids.end(), covers);
      return is_solid ? 0 : norm(initial.state(point).velocity);
    });
  }
  double highest = norm(initial.velocity);
  for (const Region& region : initial.regions) highest = std::max(highest, norm(region.velocity));
  return highest;
}

}  // namespace

double sampled_wall_speed(const Solid& solid, const Grid& grid) {
  if (!solid.wall.velocity || !solid.shape.distance) return 0;
  return highest_sample(grid, [&](const Vector& point) {
    return std::abs(grid.distance(solid.shape, point)) < 1 ? norm(solid.wall.velocity(point)) : 0;
  });
}

double highest_given_speed(const Problem& problem) {
  const Grid grid(problem.domain);
  double highest = initial_speed(problem, grid);
  for (int face = 0; face < 2 * grid.dimension(); ++face)
    highest = std::max(highest, speed_on_face(problem.domain.wall, face, grid));
  for (const Side& side : problem.sides)
    highest =
        std::max({highest, norm(side.velocity), speed_on_face(side.wall, face_of(side.at), grid)});
  for (const Solid& solid : problem.solids) {
    const auto* const motion = solid.wall.velocity.target<RigidMotion>();
    highest = std::max(
        highest, motion != nullptr ? motion->highest_speed() : sampled_wall_speed(solid, grid));
  }
  return highest;
}

}  // namespace meniscus::detail
