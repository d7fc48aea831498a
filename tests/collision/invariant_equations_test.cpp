// Compares the solver with the equations of docs/invariant-scheme.md, and of "A viscosity for each
// phase" in docs/method.md, written out plainly.

#include <meniscus/models/pseudopotential/detail/model.hpp>

#include "support/helpers.hpp"
#include "support/paper_solver.hpp"

namespace meniscus::test {
namespace {

using Nine = PaperSolver::Nine;
using Pair = std::array<double, 2>;

/// The raw moments aa and abb, for a = x and for a = y, and the moments xy and xxyy.
struct RawMoments {
  Pair aa{}, abb{};
  double xy = 0, xxyy = 0;

  void add_to(Nine& m) const {
    m[1] += 3 * (aa[0] + aa[1]);
    m[2] += 9 * xxyy - 6 * (aa[0] + aa[1]);
    m[4] += 3 * abb[0];
    m[6] += 3 * abb[1];
    m[7] += aa[0] - aa[1];
    m[8] += xy;
  }
};

void make_invariant(const detail::SourceCoefficients& c, const PaperSolver::Node& node,
                    PaperSolver::Terms& terms) {
  const auto& [psi, e, n, w, s, ne, nw, sw, se] = node.psi;
  const Pair g{(e - w) / 3 + (ne - nw + se - sw) / 12, (n - s) / 3 + (ne - se + nw - sw) / 12};
  const Pair psi_aa{e - 2 * psi + w, n - 2 * psi + s};
  const double psi_xy = (ne - nw - se + sw) / 4;
  const Pair psi_abb{((ne - 2 * e + se) - (nw - 2 * w + sw)) / 2,
                     ((ne - 2 * n + nw) - (se - 2 * s + sw)) / 2};
  const Vector& u = node.velocity;
  const Vector& force = node.force;
  const double trace = -g[0] * g[0] - g[1] * g[1];

  RawMoments equilibrium;
  RawMoments forcing;
  RawMoments source;
  for (const std::size_t a : {0U, 1U}) {
    const std::size_t b = 1 - a;
    equilibrium.abb[a] = node.density * u[a] * u[b] * u[b];
    forcing.abb[a] = force[a] * u[b] * u[b] + 2 * u[a] * u[b] * force[b];
    forcing.aa[a] = u[a] * (c.normal_stress * g[a] * psi_aa[a] + 6 * c.curvature * g[b] * psi_xy -
                            3 * u[a] * u[a] * force[a]);
    forcing.xy += c.carried * psi * u[a] * psi_abb[b];
    source.aa[a] = -c.k1 * g[a] * g[a] + c.k2 * trace;
    source.xy += -c.k1 * g[a] * g[b] / 2 - 0.0126 * g[a] * psi_abb[b];
    source.abb[a] = -(c.along * g[a] * g[a] + c.across * g[b] * g[b]) * u[a] -
                    c.mixed * g[a] * g[b] * u[b] -
                    0.05 * (1 / node.rates[4] - 0.5) * psi * psi_abb[a];
  }
  source.xxyy = ((c.k1 + 2 * c.k2) / 2 + 0.085) * trace;
  equilibrium.add_to(terms.equilibrium);
  forcing.add_to(terms.force);
  terms.source = {};
  source.add_to(terms.source);
}

PaperSolver::Changes changes_for(const Problem& problem) {
  const auto model = detail::Model::of(problem.fluid, problem.scheme);
  PaperSolver::Changes changes;
  if (const auto& calibration = model->calibration(2)) {
    changes.change_terms = [c = calibration->source](const auto& node, auto& terms) {
      make_invariant(c, node, terms);
    };
  }
  changes.tau_at_density = [phases = model->properties().two_phase.value().lattice,
                            liquid = problem.fluid.tau,
                            gas = problem.fluid.gas_tau.value_or(problem.fluid.tau)](double rho) {
    const double share = (rho - phases.gas_density) / (phases.liquid_density - phases.gas_density);
    return gas + std::clamp(share, 0.0, 1.0) * (liquid - gas);
  };
  return changes;
}

TEST(InvariantEquations, AreThoseOfTheManual) {
  Problem given = moving_drop();
  given.initial.regions[0].shape = ball({25.3, 31.1}, 13);
  given.domain.periodic = {false, true, true};
  given.domain.wall.density = 0.6;
  given.force.reference_density = 0.4;
  std::vector<Problem> problems = in_our_own_forms(given);
  problems.push_back(problems[2]);
  problems.back().scheme.rates.bulk = 0.9;
  problems.push_back(problems[2]);
  problems.back().scheme.rates.third_order = 1.2;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    const Problem& problem = problems[i];
    PaperSolver plain(problem, Simulation(problem).fields(), changes_for(problem));
    plain.advance(41);
    for (const Schedule schedule : tested_schedules()) {
      const Fields fields = fields_after(problem, 41, {Precision::float64, schedule});
      EXPECT_LT(largest_difference(fields, plain.fields()), 1e-12) << "problem " << i;
    }
  }
}

}  // namespace
}  // namespace meniscus::test
