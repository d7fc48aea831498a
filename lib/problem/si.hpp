#pragma once

#include <meniscus/problem/problem.hpp>

namespace meniscus {

/// The spacing of the grid and a real fluid, in SI, as in the table [units] of a case file. A value
/// that is not given is 0. With the immiscible model, a problem of one fluid needs only the spacing
/// and that fluid's density and viscosity.
struct StatedUnits {
  /// The distance between two nodes, in m.
  double spacing = 0;
  /// The densities, in kg/m^3.
  double liquid_density = 0, gas_density = 0;
  /// The dynamic viscosities, in Pa s.
  double liquid_viscosity = 0, gas_viscosity = 0;
  /// The surface tension, in N/m.
  double surface_tension = 0;
  /// The duration of a step, in s. Default: it follows from the fluid and the problem's speeds.
  double time_step = 0;
  /// A problem with heat needs these too, in K, J/kg and J/(kg K). Any other refuses them.
  double saturation_temperature = 0, latent_heat = 0, liquid_specific_heat = 0;
  /// It also needs the thermal conductivities, in W/(m K).
  double liquid_conductivity = 0, gas_conductivity = 0;
};

/// Turns a problem that is stated in SI into one in lattice units, as `read_case` does for a case
/// with [units]. It chooses the lattice's fluid and the time step; see docs/units.md.
///
/// Lengths, velocities, densities, pressures, forces and heat fluxes are in SI, and every
/// `reduced_temperature` is in kelvins. A function is given its position in metres, and returns SI.
/// Whatever counts nodes or steps still does so: the domain's size and shift, masks, meshes, and
/// members such as `ramp_steps`. Use `smoothed` and `smoothed_fluid` on the result.
/// @param problem The problem in SI. Of its fluid, it may give only the model, the equation of
/// state and the
///   interface's width, which is in metres if it is below 2. Its default `tau` is replaced.
/// @param stated The spacing and the fluid.
/// @param needs_fluid If this is false, the spacing alone will do, for `porous::permeability` only.
/// @return The problem for a `Simulation`. Its `units` convert the results back to SI.
/// @throws InputError if a value is missing or in lattice units, or if the lattice cannot reach the
///   flow. The message then gives the nearest values that it can reach.
Problem from_si(Problem problem, const StatedUnits& stated, bool needs_fluid = true);

/// Returns the whole number of steps that is nearest to a time, and at least 1 unless that is 0.
/// @param seconds The time.
/// @param units Those of the problem that `from_si` has returned.
/// @throws InputError if there are no units, or if the time is negative or above 1e15 steps.
Index steps_in(double seconds, const std::optional<Units>& units);

}  // namespace meniscus
