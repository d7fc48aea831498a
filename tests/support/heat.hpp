#pragma once

#include "support/helpers.hpp"

namespace meniscus::test {

/// Returns a Peng-Robinson fluid at a density ratio of 17, with heat.
inline Problem with_latent_heat(const std::vector<Index>& size) {
  Problem problem;
  problem.domain.size = size;
  problem.fluid.eos = Eos::peng_robinson;
  problem.fluid.reduced_temperature = 0.86;
  problem.fluid.scale = 0.6;
  problem.fluid.tau = 0.8;
  problem.scheme.source = Source::improved;
  problem.scheme.kelvin_k1 = true;
  problem.heat = Heat{};
  return problem;
}

inline Wall held_at(double temperature) { return {{}, {}, {}, temperature}; }
inline Wall heated_by(double flux) { return {{}, {}, {}, {}, flux}; }

/// Gives any problem heat, an uneven temperature, and each kind of thermal condition in turn on its
/// solids and sides.
inline Problem heated(Problem problem) {
  const double base = problem.fluid.reduced_temperature.value();
  problem.heat = Heat{};
  problem.initial.temperature = [base](const Vector& x) {
    return base + 0.01 * std::sin(0.2 * x[0] + 0.1 * x[1] + 0.3 * x[2]);
  };
  if (!problem.domain.periodic[0]) problem.domain.wall.reduced_temperature = base - 0.02;
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    if (i % 3 == 1) problem.solids[i].wall.reduced_temperature = base + 0.03;
    if (i % 3 == 2) problem.solids[i].wall.heat_flux = 1e-4;
  }
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    Side& side = problem.sides[i];
    if (side.type == SideType::wall) {
      side.wall.heat_flux = -1e-4;
    } else if (side.type != SideType::symmetry && i % 2 == 0) {
      side.wall.reduced_temperature = base + 0.01;
    }
  }
  return problem;
}

/// Returns problems with heat that have every kind of boundary between them.
inline std::vector<Problem> heated_courses(int dimension) {
  std::vector<Problem> problems = open_courses(dimension);
  problems.push_back(among_specks(dimension));
  std::transform(problems.begin(), problems.end(), problems.begin(), heated);
  return problems;
}

inline std::vector<double> all_populations(const Simulation& simulation) {
  const Fields fields = simulation.fields();
  std::vector<Coordinates> nodes(fields.density.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = fields.node(i);
  return populations_at(simulation, nodes);
}

/// Returns the energy, less all that has entered.
inline double unexplained_energy(const Simulation& simulation) {
  double energy = statistics(simulation).energy;
  for (const HeatFlow& flow : heat_flows(simulation)) energy -= flow.heat_in;
  return energy;
}

}  // namespace meniscus::test
