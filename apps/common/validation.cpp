#include "common/validation.hpp"

namespace meniscus::apps {

ValidationFlags::ValidationFlags(App& app) {
  CommandLine& flags = app.flags();
  flags.choice("--scheme", source, source_names(), "The third-order source term");
  flags.option("--epsilon", epsilon,
               "Tunes the coexisting densities (default: the case's own, as in the summary)");
  flags.option("--reduced-temperature", reduced_temperature,
               "T / Tc (default: the case's own, as in the summary)");
  flags.option("--tau", tau, "Relaxation time (default: the case's own, as in the summary)");
  flags.option("--gas-tau", gas_tau, "Relaxation time of the gas (default: --tau)");
  add_k1_flag(app, tension);
  app.add_execution_flags(execution);
}

void ValidationFlags::apply_to(Problem& problem) const {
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
}

std::vector<Source> ValidationFlags::sources() const {
  if (source) return {*source};
  return {Source::original, Source::improved};
}

Problem paper_problem() {
  Problem problem;
  problem.fluid.reduced_temperature = 0.5;
  problem.fluid.tau = 0.8;
  problem.scheme = {Source::improved, 1.895};
  return problem;
}

Coexistence phases_of(const Problem& problem) {
  return two_phase_of(derive_properties(problem.fluid, problem.scheme), "this case").lattice;
}

void add_k1_flag(App& app, Scheme& scheme) {
  app.flags().option("--k1", "NUMBER|kelvin",
                     "Tunes the surface tension (default: kelvin with heat or the invariant "
                     "scheme, else -epsilon/16)",
                     [&scheme](const std::string& word) {
                       scheme.kelvin_k1 = is_same_name(word, "kelvin");
                       scheme.k1 = scheme.kelvin_k1 ? std::nullopt
                                                    : std::optional(number_from(word, "--k1"));
                     });
}

void add_dimension_flag(App& app, int& dimension) {
  app.flags().choice("--dimensions,--dimension", dimension,
                     Names<int>{{2, "2", {"2d"}}, {3, "3", {"3d"}}},
                     "2 for D2Q9 (default), 3 for D3Q19");
}

}  // namespace meniscus::apps
