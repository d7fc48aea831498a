#pragma once

#include <meniscus/solver/simulation.hpp>

// These functions change a drop that has settled. They edit its populations, because a new initial
// state would have to settle again. See "Launching and displacing a drop" in docs/method.md.

namespace meniscus::apps {

/// Shifts the fluid that is away from the walls along x, by cubic interpolation. The vapour must be
/// at rest.
void shift_along_x(Simulation& simulation, double distance);

/// Moves the surface of a disc at rest from one radius to another, and gives the vapour the density
/// that belongs to the new radius. The drop must then settle again.
void resize_drop(Simulation& simulation, const Vector& center, double radius, double new_radius);

/// Adds a velocity to the liquid in two dimensions, and keeps the rest of each node's state. With
/// `spin`, it also adds that angular velocity about the drop's centre, counter-clockwise. A
/// periodic boundary must then not cut the drop.
void launch_liquid(Simulation& simulation, const Vector& velocity, double spin = 0);

}  // namespace meniscus::apps
