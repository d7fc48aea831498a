#pragma once

#include "common/app.hpp"

// The flows in which a scheme's lack of Galilean invariance and of isotropy shows.

namespace meniscus::apps {

/// Returns a problem with a flat layer of liquid, in which both phases start at one velocity.
Problem with_layer(Problem problem, int dimension, const Coordinates& normal,
                   const Vector& velocity);

/// Returns a problem with a drop in a periodic box, in which both phases start at one velocity.
Problem with_drop(Problem problem, int dimension, Index size, double radius,
                  const Vector& velocity);

/// Runs for so many steps, and returns the velocity of the vapour minus that of the liquid. It is
/// averaged over the last third of the run, because sound rings in a periodic box for long.
Vector relative_velocity(App& app, Simulation& simulation, Index steps);

/// Returns by how much the vapour pressure round a drop at rest exceeds that over a flat interface,
/// as a multiple of what Kelvin's law gives for the pressure inside the drop.
double kelvin_ratio(const App& app, const Simulation& simulation);

}  // namespace meniscus::apps
