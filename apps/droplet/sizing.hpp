#pragma once

#include <cmath>
#include <optional>

#include "common/study.hpp"
#include "droplet/outline.hpp"
#include "droplet/state_edits.hpp"

namespace meniscus::apps {

/// A settled diameter is within this many nodes of the wanted one.
constexpr double diameter_tolerance = 0.05;

/// Returns the density of the vapour on the channel's centre line, as far from the drop as
/// possible.
inline double ambient_density(const Simulation& simulation, const Drop& drop) {
  const auto& size = simulation.problem().domain.size;
  return density_near(simulation, {static_cast<double>(size[0] - 1) / 2,
                                   drop.center[1] + static_cast<double>(size[1]) / 2});
}

/// Returns the diameter below which a drop has no stable equilibrium with the channel's vapour.
/// See "Evaporation of small drops" in docs/method.md.
inline double least_diameter(const Simulation& simulation, const Drop& drop, double diameter) {
  const Coexistence flat = phases_of(simulation);
  const double evaporated_area = (ambient_density(simulation, drop) - flat.gas_density) *
                                 static_cast<double>(simulation.fluid_nodes()) /
                                 (flat.liquid_density - flat.gas_density);
  return 2 * std::cbrt(evaporated_area * diameter / (4 * math::pi));
}

/// Settles the drop. If a diameter is given, resizes the drop until it settles at that. Returns
/// false if `options.on_interval` stopped the run first.
inline bool settle_drop(App& app, Simulation& simulation, const SteadyStateOptions& options,
                        std::optional<double> diameter) {
  constexpr int most_resizings = 6;
  double aim = 0;
  for (int resizings = 0;; ++resizings) {
    if (!settle(app, simulation, options, resizings ? "resizing" : "settling")) return false;
    if (!diameter) return true;
    const Drop drop = measure_drop(simulation);
    const double found = measure_outline(simulation, drop).diameter;
    if (std::abs(found - *diameter) <= diameter_tolerance) return true;
    const double least = least_diameter(simulation, drop, found);
    require(*diameter >= least,
            "in this channel a drop below {:.3g} nodes evaporates: give a larger "
            "--diameter, or a smaller --height",
            least);
    if (resizings == most_resizings) {
      throw RunError(
          fmt::format("the drop settles at the diameter {:.2f} and not {:g}: give a --diameter "
                      "nearer to half of the width, or a smaller --tolerance",
                      found, *diameter));
    }
    // A resized drop settles a little off its aim, and by about as much each time.
    aim = resizings == 0 ? *diameter : aim + *diameter - found;
    resize_drop(simulation, drop.center, found / 2, aim / 2);
  }
}

}  // namespace meniscus::apps
