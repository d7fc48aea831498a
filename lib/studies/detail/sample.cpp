#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/derived_distance.hpp>
#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/studies/detail/sample.hpp>

namespace meniscus::detail::studies {
namespace {

/// Gives each shape of a sample the distance `change(shape, position)`.
template <class Change>
void change_shapes(Problem& sample, int axis, const Change& change) {
  const auto last = static_cast<double>(sample.domain.size[axis] - 1);
  for (Solid& solid : sample.solids) {
    // An inverted shape goes straight on from the two ends, so that the cap of a bore is no wall.
    if (solid.shape.inverted && !sample.domain.periodic.at(axis) && !sample.has_earlier_defaults) {
      solid.shape = derived(solid.shape, [axis, last](const Shape& shape, Vector x) {
        x[axis] = std::clamp(x[axis], 0.0, last);
        return shape.distance(x);
      });
    }
    solid.shape = derived(solid.shape, change);
  }
  for (Side& side : sample.sides) {
    if (side.shape) side.shape = derived(*side.shape, change);
  }
}

}  // namespace

void for_each_wall(Problem& problem, const std::function<void(Wall&)>& visit) {
  visit(problem.domain.wall);
  for (Side& side : problem.sides) visit(side.wall);
  for (Solid& solid : problem.solids) visit(solid.wall);
}

Problem bare_sample(const Problem& given, int axis) {
  Problem sample{given.domain, given.fluid, given.scheme, given.solids, {}, {}};
  sample.units = given.units;
  sample.has_earlier_defaults = given.has_earlier_defaults;
  for (Side side : given.sides) {
    if (is_open(side.type) || axis_of(side.at) == axis) continue;
    side.velocity = {};
    side.name.clear();
    sample.sides.push_back(side);
  }
  for (Solid& solid : sample.solids) solid.name.clear();
  for_each_wall(sample, [](Wall& wall) { wall.velocity = nullptr; });
  return sample;
}

Problem periodic_sample(Problem sample, int axis) {
  if (sample.domain.periodic.at(axis)) return sample;
  const auto length = static_cast<double>(sample.domain.size[axis]);
  change_shapes(sample, axis, [axis, length](const Shape& shape, Vector x) {
    x[axis] = std::abs(std::remainder(x[axis] + 0.5, 2 * length)) - 0.5;
    return shape.distance(x);
  });
  sample.domain.periodic.at(axis) = true;
  sample.domain.size[axis] *= 2;
  return sample;
}

Problem moved_sample(Problem sample, int axis, Index first_layer) {
  const auto length = static_cast<double>(sample.domain.size[axis]);
  const bool is_periodic = sample.domain.periodic.at(axis);
  change_shapes(sample, axis, [=](const Shape& shape, Vector x) {
    x[axis] -= static_cast<double>(first_layer);
    const double beyond_ends = std::max(-0.5 - x[axis], x[axis] - (length - 0.5));
    double distance = shape.distance(x);
    if (shape.repeats && is_periodic) {
      x[axis] += length;
      distance = std::min(distance, shape.distance(x));
      x[axis] -= 2 * length;
      distance = std::min(distance, shape.distance(x));
    }
    return shape.inverted ? std::min(distance, -beyond_ends) : std::max(distance, beyond_ends);
  });
  return sample;
}

}  // namespace meniscus::detail::studies
