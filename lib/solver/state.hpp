#pragma once

#include <meniscus/solver/simulation.hpp>
#include <vector>

// Reading and changing the state of a simulation. If ranks share it, all must call these functions
// together.

namespace meniscus {

/// Replaces the density and the velocity, as an initial state would set them: the populations are
/// put at equilibrium. The step stays. This also revives a simulation that has diverged. At step 0
/// the default of `Force::reference_density` follows the new state.
/// @param simulation The simulation to change.
/// @param fields The state of this rank's block, in the form that `Simulation::fields` returns.
/// The values at solid nodes are ignored. With heat, a missing temperature is the fluid's.
/// @throws InputError, and changes nothing, if the fields are of another box of nodes, or if a
/// fluid node's density or speed cannot be run.
/// @throws RunError if a force field is not finite. Replace the field, and call this again.
void set_state(Simulation& simulation, const Fields& fields);

/// Renumbers the present step, for instance to count from the end of a settling phase. The flow
/// goes on exactly as it would have.
/// @param simulation The simulation to change.
/// @param step The number that the present state is to have.
/// @throws InputError if the step is negative.
/// @throws RunError if the run has diverged.
void set_step(Simulation& simulation, Index step);

/// Returns the density and the velocity of any nodes of the grid, whichever rank has them. A solid
/// node gives zeros.
/// @param simulation The simulation to read.
/// @param nodes The nodes, which may differ from rank to rank.
/// @throws InputError if a node lies outside the grid.
/// @throws RunError if the run has diverged.
std::vector<NodeState> states_at(const Simulation& simulation,
                                 const std::vector<Coordinates>& nodes);

/// Returns the lattice's 9 or 19 velocities, in the order of the populations.
/// @param simulation The simulation whose lattice is meant.
std::vector<Coordinates> lattice_velocities(const Simulation& simulation);

/// Returns the populations of any nodes before their next collision, with those of each node
/// together. A solid node gives zeros.
/// @param simulation The simulation to read.
/// @param nodes The nodes, which may differ from rank to rank.
/// @throws InputError if a node lies outside the grid.
/// @throws RunError if the run has diverged.
std::vector<double> populations_at(const Simulation& simulation,
                                   const std::vector<Coordinates>& nodes);

/// Replaces the populations. Unlike `set_state`, this can keep their non-equilibrium part. With
/// heat, each node keeps its temperature, so it cannot revive a run that has diverged.
/// @param simulation The simulation to change.
/// @param populations Those of each node of this rank's block together, with the nodes in the order
/// of `Fields`. The values at solid nodes are ignored.
/// @throws InputError, and changes nothing, if their number is wrong or a node's density cannot be
/// run.
void set_populations(Simulation& simulation, const std::vector<double>& populations);

/// Does what `set_force_field` of solver/kokkos.hpp does, with values on the host.
/// @param simulation The simulation to change.
/// @param force The force density at each node of this rank's block, in the order of `Fields`. An
/// empty vector removes the field.
/// @throws InputError if the number of values is wrong, or if the problem has a `Force::field`.
void set_node_forces(Simulation& simulation, const std::vector<Vector>& force);

}  // namespace meniscus
