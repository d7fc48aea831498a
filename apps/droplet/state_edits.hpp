#pragma once

#include <meniscus/solver/simulation.hpp>

// These functions change a drop that has settled. They edit its populations, because a new initial
// state would have to settle again. See "Launching and displacing a drop" in docs/method.md.

namespace meniscus::apps {

/// Shifts the fluid that is away from the walls along x, by cubic interpolation. The vapour must be
/// at rest.
void shift_along_x(Simulation& simulation, double distance);

/// Adds a velocity to the liquid in two dimensions, and keeps the rest of each node's state.
void launch_liquid(Simulation& simulation, const Vector& velocity);

}  // namespace meniscus::apps
