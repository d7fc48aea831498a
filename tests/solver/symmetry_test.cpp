#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// One of the grid's symmetries: new axis a is old axis from[a], mirrored or not.
struct Symmetry {
  std::array<std::size_t, 3> from;
  std::array<bool, 3> mirrored;
  std::vector<Index> size;  // before

  [[nodiscard]] Vector vector(const Vector& old) const {
    Vector turned{};
    for (std::size_t a = 0; a < size.size(); ++a) turned[a] = (mirrored[a] ? -1 : 1) * old[from[a]];
    return turned;
  }
  [[nodiscard]] Vector old_point(const Vector& point) const {
    Vector old{};
    for (std::size_t a = 0; a < size.size(); ++a) {
      old[from[a]] = mirrored[a] ? static_cast<double>(size[from[a]] - 1) - point[a] : point[a];
    }
    return old;
  }
  void turn(Shape& shape) const {
    shape.distance = [*this, old = shape.distance](const Vector& x) { return old(old_point(x)); };
  }
  void turn(std::function<Vector(const Vector&)>& field) const {
    if (field) field = [*this, old = field](const Vector& x) { return vector(old(old_point(x))); };
  }

  [[nodiscard]] Problem problem(const Problem& old) const {
    Problem turned = old;
    for (std::size_t a = 0; a < size.size(); ++a) {
      turned.domain.size[a] = size[from[a]];
      turned.domain.periodic[a] = old.domain.periodic[from[a]];
    }
    for (Solid& solid : turned.solids) {
      turn(solid.shape);
      turn(solid.wall.velocity);
    }
    for (Region& region : turned.initial.regions) {
      turn(region.shape);
      region.velocity = vector(region.velocity);
    }
    turned.force.body = vector(old.force.body);
    turned.force.gravity = vector(old.force.gravity);
    turn(turned.force.field);
    return turned;
  }
};

void expect_symmetric(const Problem& problem, const Fields& answer, const Symmetry& symmetry,
                      Index steps) {
  const Fields turned = fields_after(symmetry.problem(problem), steps);
  double largest = 0;
  for (std::size_t i = 0; i < turned.density.size(); ++i) {
    const Vector old = symmetry.old_point(detail::position_of(turned.node(i)));
    NodeState expected = state_at(
        answer, answer.index(std::lround(old[0]), std::lround(old[1]), std::lround(old[2])));
    expected.velocity = symmetry.vector(expected.velocity);
    largest = std::max(largest, largest_difference(state_at(turned, i), expected));
  }
  EXPECT_LT(largest, 1e-12) << testing::PrintToString(symmetry.from)
                            << testing::PrintToString(symmetry.mirrored);
}

TEST(Symmetry, RotatingOrMirroringAProblemDoesSoToTheAnswer) {
  const Problem problem = obstacle_course();
  const Fields answer = fields_after(problem, 201);
  for (const std::size_t swapped : {0U, 1U}) {
    for (const bool x : {false, true}) {
      for (const bool y : {false, true}) {
        expect_symmetric(problem, answer, {{swapped, 1 - swapped, 2}, {x, y}, problem.domain.size},
                         201);
      }
    }
  }
}

}  // namespace
}  // namespace meniscus::test
