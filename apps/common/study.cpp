#include "common/study.hpp"

#include <cmath>

namespace meniscus::apps {

Problem paper_problem() {
  Problem problem;
  problem.fluid.reduced_temperature = 0.5;
  problem.fluid.tau = 0.8;
  problem.scheme = {Source::improved, 1.895};
  return problem;
}

TwoPhaseProperties two_phase_of(const Properties& properties, const std::string& user) {
  require(properties.two_phase.has_value(),
          "{} needs two phases, but the fluid is not below its critical point: give a "
          "--reduced-temperature below 1",
          user);
  return *properties.two_phase;
}

Coexistence phases_of(const Problem& problem) {
  return two_phase_of(derive_properties(problem.fluid, problem.scheme)).lattice;
}

Coexistence phases_of(const Simulation& simulation) {
  return two_phase_of(simulation.properties()).lattice;
}

Row row_of(const Coexistence& phases) {
  return {{"gas_density", phases.gas_density},
          {"liquid_density", phases.liquid_density},
          {"pressure", phases.pressure}};
}

void add_k1_flag(Flags& flags, Scheme& scheme) {
  const auto read = [&scheme](const std::string& word) {
    scheme.kelvin_k1 = is_same_name(word, "kelvin");
    scheme.k1 = scheme.kelvin_k1 ? no_number : number_from(word, "--k1");
  };
  flags.option("--k1", "NUMBER|kelvin",
               "Tunes the surface tension (default: kelvin with heat or the invariant scheme, else "
               "-epsilon/16)",
               read);
}

int& add_dimension_flag(Flags& flags) {
  return flags.add("--dimensions,--dimension", 2, Names<int>{{2, "2", {"2d"}}, {3, "3", {"3d"}}},
                   "2 for D2Q9 (default), 3 for D3Q19");
}

SteadyStateOptions& add_steady_state_flags(Flags& flags, const SteadyStateOptions& defaults) {
  SteadyStateOptions& options = flags.keep(defaults);
  flags.option("--tolerance", options.tolerance, "Relative change per step at the steady state");
  flags.option("--max-steps", options.max_steps, "The most steps to take for a steady state");
  flags.flag("--accelerate,!--no-accelerate", options.accelerate,
             "Anderson acceleration (default: on)");
  return options;
}

SteadyStateOptions flow_search(double tolerance, Index max_steps) {
  SteadyStateOptions options;
  options.tolerance = tolerance;
  options.max_steps = max_steps;
  return options;
}

SteadyStateOptions drop_search(double tolerance, Index interval, Index warm_up) {
  SteadyStateOptions options;
  options.tolerance = tolerance;
  options.interval = interval;
  options.warm_up = warm_up;
  return options;
}

bool settle(App& app, Simulation& simulation, SteadyStateOptions options, const std::string& name) {
  std::optional<double> first_residual;
  double share = 0;
  bool goes_on = true;
  options.on_interval = [&, callers = options.on_interval](const SteadyState& state) {
    if (!first_residual) first_residual = state.residual;
    // The residual falls roughly exponentially, so progress is measured by its logarithm.
    share = std::fmax(share, std::fmin(1, std::log(*first_residual / state.residual) /
                                              std::log(*first_residual / options.tolerance)));
    app.progress().count(options.interval, simulation.fluid_nodes());
    app.progress().show(
        fmt::format("{}: step {}, residual {:.1e}", name, state.steps, state.residual), share);
    goes_on = !callers || callers(state);
    return goes_on;
  };
  const SteadyState state = run_to_steady_state(simulation, options);
  if (!state.converged && goes_on) {
    throw RunError(
        fmt::format("{}: no steady state after {} steps; the residual is {:.2g} and the tolerance "
                    "{:.2g}: raise --max-steps or --tolerance",
                    name, state.steps, state.residual, options.tolerance));
  }
  return state.converged;
}

void advance(App& app, Simulation& simulation, Index steps, const std::string& note,
             std::optional<double> done) {
  simulation.advance(steps);
  app.progress().count(steps, simulation.fluid_nodes());
  app.progress().show(note, done);
}

FluidFlags::FluidFlags(Flags& flags) {
  const std::string own = " (default: the case's own, as in the summary)";
  flags.option("--scheme", source, source_names(), "The third-order source term");
  flags.option("--epsilon", epsilon, "Tunes the coexisting densities" + own);
  flags.option("--reduced-temperature", reduced_temperature, "T / Tc" + own);
  flags.option("--tau", tau, "Relaxation time" + own);
  flags.option("--gas-tau", gas_tau, "Relaxation time of the gas (default: --tau)");
  add_k1_flag(flags, tension);
}

Problem FluidFlags::applied_to(Problem problem) const {
  if (source) problem.scheme.source = *source;
  if (source == Source::none) problem.scheme.epsilon.reset();
  if (epsilon) problem.scheme.epsilon = epsilon;
  if (reduced_temperature) {
    problem.fluid.reduced_temperature = reduced_temperature;
    problem.fluid.temperature.reset();
  }
  if (tau) problem.fluid.tau = *tau;
  if (gas_tau) problem.fluid.gas_tau = gas_tau;
  if (tension.k1 || tension.kelvin_k1) {
    problem.scheme.k1 = tension.k1;
    problem.scheme.kelvin_k1 = tension.kelvin_k1;
  }
  return problem;
}

Problem FluidFlags::van_der_waals(double own_temperature, double own_tau,
                                  const Scheme& scheme) const {
  Problem problem;
  problem.fluid.reduced_temperature = own_temperature;
  problem.fluid.tau = own_tau;
  problem.scheme = scheme;
  return applied_to(problem);
}

std::vector<Source> FluidFlags::sources(Source first, Source second) const {
  return source ? std::vector{*source} : std::vector{first, second};
}

}  // namespace meniscus::apps
