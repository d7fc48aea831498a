#include <meniscus/analysis/drop.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/support/detail/least_squares.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using namespace detail;

Sphere fit_on_ranks(const Simulation& simulation,
                    const std::function<bool(const Vector&)>& counts) {
  const Solver& solver = Solver::of(simulation);
  solver.checked().require_two_phases("a drop");
  const Fields fields = simulation.fields();

  // |x|^2 = 2 center . x + constant is linear in its four unknowns.
  std::vector<std::vector<double>> gram(4, std::vector<double>(4));
  std::vector<double> products(4);
  const auto add = [&](const Vector& x) {
    const std::array<double, 4> terms{2 * x[0], 2 * x[1], 2 * x[2], 1};
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j) gram[i][j] += terms[i] * terms[j];
      products[i] += terms[i] * dot(x, x);
    }
  };
  const auto add_crossing = [&](const Coordinates& node, std::size_t axis, double density,
                                double there) {
    const double here = fields.liquid_fraction[fields.index(node[0], node[1], node[2])];
    if (density == 0 || (here > 0.5) == (there > 0.5)) return;
    Vector point = position_of(node);
    point[axis] += (0.5 - here) / (there - here);
    if (!counts || counts(point)) add(point);
  };
  for (std::size_t a = 0; a < 3; ++a) {
    std::vector<Coordinates> elsewhere;  // the next nodes that other ranks have
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      Coordinates next = fields.node(i);
      if (fields.is_solid(i) || ++next[a] == solver.checked().grid().size()[a]) continue;
      if (solver.block().owns(next)) {
        const std::size_t n = fields.index(next[0], next[1], next[2]);
        add_crossing(fields.node(i), a, fields.density[n], fields.liquid_fraction[n]);
      } else {
        elsewhere.push_back(next);
      }
    }
    const std::vector<NodeState> states = states_at(simulation, elsewhere);
    for (std::size_t i = 0; i < states.size(); ++i) {
      --elsewhere[i][a];
      add_crossing(elsewhere[i], a, states[i].density, states[i].liquid_fraction);
    }
  }
  for (std::vector<double>& row : gram) row = solver.ranks().sums(row);
  products = solver.ranks().sums(products);
  if (gram[3][3] < 12) {
    throw RunError("too little of the drop's surface is left to measure: make the drop larger");
  }
  const std::vector<double> solved = solve_normal_equations(gram, products);
  const Vector center{solved[0], solved[1], solved[2]};
  return {center, std::sqrt(solved[3] + dot(center, center))};
}

}  // namespace

Sphere fit_sphere(const Simulation& simulation, const std::function<bool(const Vector&)>& counts) {
  return Solver::of(simulation).ranks().together([&] { return fit_on_ranks(simulation, counts); });
}

}  // namespace meniscus
