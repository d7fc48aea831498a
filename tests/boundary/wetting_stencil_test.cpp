#include <meniscus/boundary/detail/wetting/wetting_stencil.hpp>
#include <meniscus/solver/detail/memory.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

/// Applies a stencil to a level that rises linearly from the solid node.
std::array<double, 3> fit_of(const WettingStencil& stencil, const Coordinates& solid,
                             const Vector& slope) {
  const std::vector<StencilSums> basis = stencil_basis(3);
  std::array<double, 3> fit{};
  for (const StencilNode& term : stencil.nodes) {
    const double level = 2 + dot(slope, difference(position_of(term.node), position_of(solid)));
    for (int row = 0; row < 3; ++row) {
      for (int i = 0; i < 4; ++i)
        fit[row] += stencil.coefficients[row][i] * basis[term.basis][i] * level;
    }
  }
  return fit;
}

TEST(WettingStencil, RecoversALinearLevelOnWallsOfAnyDirection) {
  for (const Vector& direction :
       {Vector{0, 1, 0}, Vector{0, 0, -1}, Vector{0.3, 1, -0.6}, Vector{1, 1, 1}}) {
    const Vector normal = scaled(direction, 1 / norm(direction));
    Problem problem = two_phase({16, 16, 16});
    problem.solids = {{half_space(moved({8, 8, 8}, normal, 0.3), normal), {60}}};
    const CheckedProblem checked(problem);
    const Block block(3, {}, {16, 16, 16}, 8);
    const WettingStencil stencil = wetting_stencil(geometry_of(checked, block), {8, 8, 8});
    const double height = stencil.depth / std::cos(pi / 3);
    const Vector along_wall = cross(normal, {0.2, -0.1, 0.4});
    const std::array<double, 3> fit = fit_of(stencil, {8, 8, 8}, moved(along_wall, normal, 0.7));
    // The fit is damped by a thousandth of a squared spacing.
    EXPECT_NEAR(fit[0], 2 + 0.7 * height, 2e-3);
    EXPECT_NEAR(std::hypot(fit[1], fit[2]) / (height / std::tan(pi / 3) * norm(along_wall)), 1,
                5e-3);
  }
}

}  // namespace
}  // namespace meniscus::test
