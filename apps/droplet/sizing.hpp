#pragma once

#include <meniscus/analysis/drop.hpp>
#include <optional>

#include "common/app.hpp"

namespace meniscus::apps {

/// A settled diameter is within this many nodes of the wanted one.
constexpr double diameter_tolerance = 0.05;

/// Returns the density of the vapour on the channel's centre line, as far from the drop as
/// possible.
double ambient_density(const Simulation& simulation, const Drop& drop);

/// Settles the drop. If a diameter is given, resizes the drop until it settles at that. Returns
/// false if `options.on_interval` stopped the run first.
bool settle_drop(App& app, Simulation& simulation, const SteadyStateOptions& options,
                 std::optional<double> diameter);

}  // namespace meniscus::apps
