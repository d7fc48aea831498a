#pragma once

#include "common/app.hpp"

// What the validation programs share: their flags, their fluid, and how they run their cases.

namespace meniscus::apps {

/// Returns a problem with the van der Waals fluid of the paper's annulus and drop, whose density
/// ratio is 113.
Problem paper_problem();

/// If the fluid has one phase, throws an InputError which says that `user` needs two.
TwoPhaseProperties two_phase_of(const Properties& properties,
                                const std::string& user = "this case");
/// Returns the phases over a flat interface. Throws InputError if the fluid has one phase.
Coexistence phases_of(const Problem& problem);
Coexistence phases_of(const Simulation& simulation);
Row row_of(const Coexistence& phases);

/// Adds --k1, which takes a number or "kelvin".
void add_k1_flag(Flags& flags, Scheme& scheme);
int& add_dimension_flag(Flags& flags);
/// Adds --tolerance, --max-steps and --accelerate.
SteadyStateOptions& add_steady_state_flags(Flags& flags, const SteadyStateOptions& defaults);

// These return the usual searches for the steady state of a driven flow, and of a drop at rest.
SteadyStateOptions flow_search(double tolerance, Index max_steps);
SteadyStateOptions drop_search(double tolerance, Index interval = 500, Index warm_up = 2000);

/// Runs to the steady state, and returns false if `options.on_interval` stopped it first. Throws
/// RunError if the steps run out. `name` tells the user which run is meant.
bool settle(App& app, Simulation& simulation, SteadyStateOptions options, const std::string& name);

/// Takes steps, and shows the progress.
void advance(App& app, Simulation& simulation, Index steps, const std::string& note,
             std::optional<double> done = std::nullopt);

/// The flags that change the fluid and the scheme of a published case.
struct FluidFlags {
  explicit FluidFlags(Flags& flags);

  /// Returns the problem with the values that were given as flags.
  [[nodiscard]] Problem applied_to(Problem problem) const;
  /// Returns a problem that has only its scheme and a van der Waals fluid, with the flags applied.
  [[nodiscard]] Problem van_der_waals(double own_temperature, double own_tau,
                                      const Scheme& scheme) const;
  /// Returns the scheme that was given, or else these two.
  [[nodiscard]] std::vector<Source> sources(Source first = Source::original,
                                            Source second = Source::improved) const;

  std::optional<Source> source;
  std::optional<double> epsilon, reduced_temperature, tau, gas_tau;
  /// This holds the value of --k1.
  Scheme tension;
};

/// A validation program: a case whose answer is known, run for one or more settings.
struct Study : Command {
  using Command::Command;

  FluidFlags given{flags};
  const Execution& execution = app.add_execution_flags();
  /// Which of a sweep's cases is running, from 1.
  std::size_t case_number = 0;

  Simulation simulate(const Problem& problem) { return app.simulate(problem, execution); }

  /// Runs a case for each setting, prints its row, and returns all the rows.
  template <class Setting, class Derived, class Argument>
  Table sweep(const std::vector<Setting>& settings, Row (Derived::*run_case)(Argument)) {
    Table cases;
    for (const Setting& setting : settings) {
      app.progress().begin_part(cases.size(), settings.size());
      case_number = cases.size() + 1;
      cases.push_back(app.show((static_cast<Derived*>(this)->*run_case)(setting)));
    }
    return cases;
  }
};

}  // namespace meniscus::apps
