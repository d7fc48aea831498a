#include "sample.hpp"

#include <algorithm>
#include <cmath>

namespace meniscus::apps {
namespace {

Shape mirrored(Shape shape, int axis, double length) {
  shape.distance = [distance = shape.distance, axis, length](Vector x) {
    x[axis] = std::abs(std::remainder(x[axis] + 0.5, 2 * length)) - 0.5;
    return distance(x);
  };
  return shape;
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
    const bool is_closed = side.type == SideType::wall || side.type == SideType::symmetry;
    if (!is_closed || static_cast<int>(side.at) / 2 == axis) continue;
    side.velocity = {};
    side.name.clear();
    sample.sides.push_back(side);
  }
  for (Solid& solid : sample.solids) solid.name.clear();
  for_each_wall(sample, [](Wall& wall) { wall.velocity = nullptr; });
  return sample;
}

Shape with_open_ends(Shape shape, const Problem& sample, int axis) {
  if (!shape.inverted || sample.has_earlier_defaults) return shape;
  shape.distance = [distance = shape.distance, axis,
                    last = static_cast<double>(sample.domain.size[axis] - 1)](Vector x) {
    x[axis] = std::clamp(x[axis], 0.0, last);
    return distance(x);
  };
  return shape;
}

Problem periodic_sample(Problem sample, int axis) {
  if (sample.domain.periodic.at(axis)) return sample;
  const auto length = static_cast<double>(sample.domain.size[axis]);
  for (Solid& solid : sample.solids)
    solid.shape = mirrored(with_open_ends(solid.shape, sample, axis), axis, length);
  sample.domain.periodic.at(axis) = true;
  sample.domain.size[axis] *= 2;
  for (Side& side : sample.sides) {
    if (side.shape) side.shape = mirrored(*side.shape, axis, length);
  }
  return sample;
}

}  // namespace meniscus::apps
