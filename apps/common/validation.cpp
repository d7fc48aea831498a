#include "common/validation.hpp"

namespace meniscus::apps {

ValidationFlags::ValidationFlags(App& app) {
  CommandLine& flags = app.flags();
  flags.choice("--scheme", source, source_names(), "The third-order source term");
  flags.option("--epsilon", epsilon, "Tunes the coexisting densities (default: as published)");
  flags.option("--reduced-temperature", reduced_temperature, "T / Tc (default: as published)");
  flags.option("--tau", tau, "Relaxation time (default: as published)");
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
}

std::vector<Source> ValidationFlags::sources() const {
  if (source) return {*source};
  return {Source::original, Source::improved};
}

Problem paper_problem() {
  Problem problem;
  problem.fluid.reduced_temperature = 0.5;
  problem.fluid.tau = 0.8;
  problem.scheme.epsilon = 1.895;
  return problem;
}

Coexistence phases_of(const Problem& problem) {
  return two_phase_of(derive_properties(problem.fluid, problem.scheme), "this case").lattice;
}

void add_dimension_flag(App& app, int& dimension) {
  app.flags().choice("--dimensions,--dimension", dimension,
                     Names<int>{{2, "2", {"2d"}}, {3, "3", {"3d"}}},
                     "2 for D2Q9 (default), 3 for D3Q19");
}

}  // namespace meniscus::apps
