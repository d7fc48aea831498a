#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// A symmetry of the grid. The new axis a is the old axis from[a], reversed if mirrored[a] is true.
struct Symmetry {
  std::array<std::size_t, 3> from;
  std::array<bool, 3> mirrored;
  /// This is the size of the grid before the symmetry is applied.
  std::vector<Index> size;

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
                      Index steps, double tolerance = 1e-12) {
  const Fields turned = fields_after(symmetry.problem(problem), steps);
  double largest = 0;
  for (std::size_t i = 0; i < turned.density.size(); ++i) {
    const Vector old = symmetry.old_point(detail::position_of(turned.node(i)));
    NodeState expected = state_at(
        answer, answer.index(std::lround(old[0]), std::lround(old[1]), std::lround(old[2])));
    expected.velocity = symmetry.vector(expected.velocity);
    largest = std::max(largest, largest_difference(state_at(turned, i), expected));
  }
  EXPECT_LT(largest, tolerance) << testing::PrintToString(symmetry.from)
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

TEST(Symmetry, PermutingOrMirroringThreeAxesDoesSoToTheAnswer) {
  Problem problem = obstacle_course_3d();
  for (const Rates& rates : {Rates{}, Rates{1.1, 1.3, 1.5}}) {
    problem.scheme.rates = rates;
    const Fields answer = fields_after(problem, 61);
    std::array<std::size_t, 3> axes{0, 1, 2};
    unsigned mirrors = 1;
    // Each permutation of the axes is tested with a different set of reflections.
    do {
      const std::array mirrored{(mirrors & 1U) != 0, (mirrors & 2U) != 0, (mirrors & 4U) != 0};
      expect_symmetric(problem, answer, {axes, mirrored, problem.domain.size}, 61);
      ++mirrors;
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
}

TEST(Symmetry, OurOwnFormsOfTheCollisionKeepIt) {
  for (const Problem& problem : in_our_own_forms(obstacle_course_3d())) {
    const Fields answer = fields_after(problem, 31);
    expect_symmetric(problem, answer, {{1, 2, 0}, {true, false, false}, problem.domain.size}, 31);
    expect_symmetric(problem, answer, {{1, 0, 2}, {false, true, true}, problem.domain.size}, 31);
  }
}

TEST(Symmetry, AFlowThatIsUniformAlongAnAxisIsThatOfD2Q9) {
  std::vector<Problem> problems(4, obstacle_course());
  problems[1].scheme.source = Source::original;
  problems[2].scheme.source = problems[3].scheme.source = Source::invariant;
  problems[3].fluid.gas_tau = 1.3;
  for (const Problem& flat : problems) {
    const Fields plane = fields_after(flat, 300);

    Problem deep = flat;
    deep.domain.size.push_back(3);
    const auto stretch = [](Shape& shape) {
      shape.distance = [old = shape.distance](const Vector& x) { return old({x[0], x[1]}); };
    };
    for (Solid& solid : deep.solids) stretch(solid.shape);
    for (Region& region : deep.initial.regions) stretch(region.shape);
    Fields expected{{}, {plane.size[0], plane.size[1], 3}};
    for (int z = 0; z < 3; ++z) {
      expected.density.insert(expected.density.end(), plane.density.begin(), plane.density.end());
      expected.velocity.insert(expected.velocity.end(), plane.velocity.begin(),
                               plane.velocity.end());
    }
    for (const std::size_t turn : {0U, 1U, 2U}) {
      expect_symmetric(deep, expected,
                       {{turn, (turn + 1) % 3, (turn + 2) % 3}, {}, deep.domain.size}, 300, 1e-11);
    }
  }
}

}  // namespace
}  // namespace meniscus::test
