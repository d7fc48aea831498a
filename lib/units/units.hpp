#pragma once

namespace meniscus {

/// What the lattice units are in SI. `read_case` finds these from the table [units], and `unit_of`
/// gives the unit of any other quantity. See docs/units.md.
struct Units {
  /// The distance between two nodes, in metres.
  double spacing = 1;
  /// The duration of a step, in seconds.
  double time_step = 1;
  /// The density that is 1 on the lattice, in kg/m^3.
  double density = 1;
  /// The temperature whose reduced value is 1, in kelvins. It matters only with heat.
  double critical_temperature = 1;
  /// The energy per mass that is 1 in the units of `Heat`, in J/kg. It matters only with heat.
  double specific_energy = 1;
};

}  // namespace meniscus
