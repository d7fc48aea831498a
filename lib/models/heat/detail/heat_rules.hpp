#pragma once

#include <map>
#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

// What the engine and the measurements need of a problem with heat. Temperatures are reduced.

namespace meniscus::detail {

/// Returns the temperature at which an open side lets fluid in: its own, or else that of the fill
/// for the fill's phase, and the fluid's for the other.
double entering_temperature(const CheckedProblem& checked, const Side& side);

/// These have one entry for each surface; see `WallCrossing::surface`. A surface whose heat flow is
/// not reported has an empty name.
std::vector<SurfaceRule> surface_rules_of(const CheckedProblem& checked);
std::vector<std::string> surface_names_of(const Problem& problem);
/// Throws InputError if a name that the user gave is one of those that are given automatically.
void check_surface_names(const Problem& problem);

/// Gives the range of the contact-angle rule for a vapour's pressure. All interfaces lie near the
/// temperature at which that pressure is saturated, whatever the walls and the bulk phases have.
class SaturatedWetting {
 public:
  WettingRange at(const CheckedProblem& checked, double pressure);

 private:
  struct Entry {
    double pressure;
    WettingRange range;
  };
  /// Returns the entry that lies so many intervals of temperature from the fluid's. It is empty if
  /// the lattice holds no interface there.
  const std::optional<Entry>& entry(const CheckedProblem& checked, int intervals);

  std::map<int, std::optional<Entry>> entries_;
};

}  // namespace meniscus::detail
