#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus::detail {

/// A case as its file spells it, which differs from `Case` in a few keys.
struct CaseValues {
  explicit CaseValues(Case given = {}) : input(std::move(given)), until_steady(input.steady) {
    steady.tolerance = 1e-9;
    steady = input.steady.value_or(steady);
  }

  Case input;
  bool until_steady;
  SteadyStateOptions steady;
  std::optional<std::filesystem::path> initial_file;
};

ParameterTable parameters_of(OutputPlan& output);
/// Returns the keys of [run] that say when a run ends.
ParameterTable end_of_run(CaseValues& values);

/// Returns the parameters that a case has beyond its problem and execution.
ParameterTables run_parameters_of(CaseValues& values);

/// Returns every table of a case file but those of shapes.
ParameterTables parameters_of(CaseValues& values);

}  // namespace meniscus::detail
