#include <meniscus/analysis/heat.hpp>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus {

using namespace detail;

std::vector<HeatFlow> heat_flows(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  if (!solver.checked().thermal()) return {};
  const HeatState state = solver.inspect<HeatControl>(&HeatControl::state);
  std::vector<HeatFlow> flows;
  flows.reserve(state.flows.size());
  for (const auto& [name, tally] : state.flows)
    flows.push_back({name, tally.last_step, tally.total});
  return flows;
}

HeatProperties heat_properties(const Problem& problem) {
  if (!problem.heat) throw InputError("the problem has no heat: give Problem::heat");
  const CheckedProblem checked(problem);
  const ThermalModel thermal = checked.thermal().value();
  const double critical = checked.model().properties().critical_temperature;
  const double scale = checked.model().eos().scale();
  const ThermalEos& eos = thermal.eos();
  return {
      critical * thermal.conductivity_of(Phase::liquid),
      critical * thermal.conductivity_of(Phase::gas),
      [eos](double density, double temperature) { return eos.pressure(density, temperature); },
      [thermal, scale](double density, double temperature) {
        return thermal.energy(density, temperature) +
               thermal.eos().pressure(density, temperature) / scale / density;
      },
      [eos](Phase phase, double pressure, double temperature) {
        return eos.density_of(phase, pressure, temperature);
      },
      [eos, dilute = critical * thermal.heat().specific_heat](double density, double temperature) {
        return dilute + eos.excess_heat_capacity(density, temperature);
      }};
}

}  // namespace meniscus
