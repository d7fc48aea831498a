#include "two_phase_flow.hpp"

#include <limits>
#include <map>

namespace meniscus::apps {
namespace {

/// Returns the distance from the walls within which a share of the connected pores lies. Each node
/// counts as a spacing deep, so the result varies continuously.
double film_thickness(const FlowSample& sample, double share) {
  std::map<float, double> nodes_at;
  for (std::size_t i = 0; i < sample.connected.size(); ++i) {
    if (sample.connected[i]) ++nodes_at[sample.wall_distances[i]];
  }
  const double wanted = share * static_cast<double>(count_of(sample.connected));
  double thin = 0, thick = nodes_at.rbegin()->first + 1.0;
  while (thick - thin > 1e-6) {
    const double middle = (thin + thick) / 2;
    double within = 0;
    for (const auto& [distance, nodes] : nodes_at)
      within += nodes * std::clamp(middle - distance + 0.5, 0.0, 1.0);
    (within < wanted ? thin : thick) = middle;
  }
  return thin;
}

Problem problem_at(const FlowSample& sample, const Phases& phases, double saturation,
                   double force) {
  Problem problem = sample.problem;
  problem.force.body.at(sample.axis) = force;
  const double wetting_share = phases.wetting() == Phase::liquid ? saturation : 1 - saturation;
  problem.initial.fill = wetting_share > 0 ? phases.wetting() : phases.non_wetting();
  if (wetting_share == 0 || wetting_share == 1) return problem;
  Shape core;
  core.distance = [&sample, grid = NodeGrid(problem),
                   film = film_thickness(sample, wetting_share)](const Vector& x) {
    return film - sample.wall_distances[grid.index(grid.nearest_node(x))];
  };
  problem.initial.regions = {{phases.non_wetting(), core}};
  return problem;
}

}  // namespace

TwoPhaseFlow::TwoPhaseFlow(Study& study, const FlowSample& sample, const Phases& phases,
                           double saturation, double force)
    : job_(study.app().job()),
      sample_(sample),
      phases_(phases),
      pore_volume_(static_cast<double>(count_of(sample.connected))),
      force_(force),
      simulation_(study.app().simulate(problem_at(sample, phases, saturation, force),
                                       study.input().execution)),
      grid_(sample.problem, wall_links(simulation_).closed) {}

PhaseFlows TwoPhaseFlow::measure() const {
  const Fields fields = simulation_.fields();
  double volume = 0, liquid_flux = 0, gas_flux = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (!sample_.connected[grid_.index(fields.node(i))]) continue;
    const double share = phases_.liquid_share(fields.density[i]);
    volume += share;
    liquid_flux += share * fields.velocity[i].at(sample_.axis);
    gas_flux += (1 - share) * fields.velocity[i].at(sample_.axis);
  }
  const std::vector<double> sums = job_.sum({volume, liquid_flux, gas_flux});
  const double total_force = force_ * static_cast<double>(grid_.nodes());
  return {sums[0] / pore_volume_, phases_.dynamic_viscosity(Phase::liquid) * sums[1] / total_force,
          phases_.dynamic_viscosity(Phase::gas) * sums[2] / total_force};
}

double TwoPhaseFlow::interface_travel() {
  const Fields fields = simulation_.fields();
  const bool is_first_call = last_shares_.empty();
  last_shares_.resize(fields.density.size());
  double swept = 0, area = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (!sample_.connected[grid_.index(fields.node(i))]) continue;
    const auto share = static_cast<float>(phases_.liquid_share(fields.density[i]));
    swept += std::abs(share - std::exchange(last_shares_[i], share));
    // Across a linear ramp of the interface's width, this adds up to 1.
    area += 6 * share * (1 - share) / phases_.interface_width();
  }
  const std::vector<double> sums = job_.sum({swept, area});
  return is_first_call ? std::numeric_limits<double>::infinity() : sums[0] / std::max(sums[1], 1.0);
}

bool TwoPhaseFlow::is_connected(Phase phase) const {
  const NodeSet nodes = grid_.gather(job_, simulation_.fields(), [&](double density) {
    return (phases_.liquid_share(density) > 0.5) == (phase == Phase::liquid);
  });
  return count_of(grid_.crossing_part(nodes, sample_.axis)) > 0;
}

}  // namespace meniscus::apps
