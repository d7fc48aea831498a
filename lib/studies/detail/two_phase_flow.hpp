#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <meniscus/studies/detail/phases.hpp>
#include <meniscus/studies/detail/pore_space.hpp>
#include <utility>

namespace meniscus::detail::studies {

/// A periodic sample, with the pores that cross it.
struct FlowSample {
  Problem problem;
  PoreSpace space;
  NodeSet connected;
  /// From each node to the nearest solid one.
  std::vector<float> wall_distances;
};

/// The liquid's saturation, and each phase's effective permeability.
struct PhaseFlows {
  double saturation, liquid, gas;
};

/// Both phases in a sample, driven by one uniform force. The mass is fixed, and so is the
/// saturation, nearly.
class TwoPhaseFlow {
  const Study& study_;
  const FlowSample& sample_;
  const Phases& phases_;
  const Grid& grid_ = sample_.space.grid;
  const double pore_volume_ = count_of(sample_.connected);
  const double force_;
  std::vector<float> last_shares_;

 public:
  TwoPhaseFlow(Study& study, const FlowSample& sample, const Phases& phases, double saturation,
               double force)
      : study_(study),
        sample_(sample),
        phases_(phases),
        force_(force),
        simulation(study.start_and_warn(problem_at(saturation))) {}

  [[nodiscard]] PhaseFlows measure() const {
    const Fields fields = simulation.fields();
    double volume = 0, liquid_flux = 0, gas_flux = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (!sample_.connected[grid_.number_of(fields.node(i))]) continue;
      const double share = phases_.liquid_share(fields.density[i]);
      volume += share;
      liquid_flux += share * fields.velocity[i].at(study_.axis);
      gas_flux += (1 - share) * fields.velocity[i].at(study_.axis);
    }
    study_.ranks.add_up({&volume, &liquid_flux, &gas_flux});
    const double total_force = force_ * static_cast<double>(grid_.nodes());
    return {volume / pore_volume_,
            phases_.dynamic_viscosity(Phase::liquid) * liquid_flux / total_force,
            phases_.dynamic_viscosity(Phase::gas) * gas_flux / total_force};
  }

  /// Returns the mean distance, in nodes, that the interfaces have moved since the last call. The
  /// first call gives infinity.
  double interface_travel() {
    const Fields fields = simulation.fields();
    const bool is_first_call = last_shares_.empty();
    last_shares_.resize(fields.density.size());
    double swept = 0, area = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (!sample_.connected[grid_.number_of(fields.node(i))]) continue;
      const auto share = static_cast<float>(phases_.liquid_share(fields.density[i]));
      swept += std::abs(share - std::exchange(last_shares_[i], share));
      // Across a linear ramp of the interface's width, this adds up to 1.
      area += 6 * share * (1 - share) / phases_.fluid.interface_width;
    }
    study_.ranks.add_up({&swept, &area});
    return is_first_call ? HUGE_VAL : swept / std::max(area, 1.0);
  }

  /// Whether a phase has a path of its own across the sample.
  [[nodiscard]] bool is_connected(Phase phase) const {
    const NodeSet nodes = fluid_nodes(simulation, [&](const Fields& fields, std::size_t node) {
      const double density = fields.density[node];
      return (phases_.liquid_share(density) > 0.5) == (phase == Phase::liquid);
    });
    return count_of(sample_.space.crossing_part(nodes, study_.axis)) > 0;
  }

  Simulation simulation;

 private:
  /// The wetting phase starts along the walls, and the other one in the middle of the widest pores.
  [[nodiscard]] Problem problem_at(double saturation) const {
    Problem problem = sample_.problem;
    problem.force.body.at(study_.axis) = force_;
    const double wetting_share = phases_.wetting == Phase::liquid ? saturation : 1 - saturation;
    problem.initial.fill = wetting_share > 0 ? phases_.wetting : phases_.non_wetting;
    if (wetting_share == 0 || wetting_share == 1) return problem;
    const auto core = [this, film = film_thickness(wetting_share)](const Vector& x) {
      Coordinates node{};
      for (int a = 0; a < grid_.dimension(); ++a)
        node[a] = std::clamp<Index>(std::llround(x[a]), 0, grid_.size()[a] - 1);
      return film - sample_.wall_distances[grid_.number_of(node)];
    };
    problem.initial.regions = {{phases_.non_wetting, Shape{core}}};
    return problem;
  }

  /// Returns the distance from the walls within which a share of the connected pores lies. Each
  /// node counts as a spacing deep, so the result varies continuously.
  [[nodiscard]] double film_thickness(double share) const {
    std::map<float, double> nodes_at;
    for (Index i = 0; i < grid_.nodes(); ++i) {
      if (sample_.connected[i]) ++nodes_at[sample_.wall_distances[i]];
    }
    double thin = 0, thick = nodes_at.rbegin()->first + 1.0;
    while (thick - thin > 1e-6) {
      const double middle = (thin + thick) / 2;
      double within = 0;
      for (const auto& [distance, nodes] : nodes_at)
        within += nodes * std::clamp(middle - distance + 0.5, 0.0, 1.0);
      (within < share * pore_volume_ ? thin : thick) = middle;
    }
    return thin;
  }
};

}  // namespace meniscus::detail::studies
