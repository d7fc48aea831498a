#include <fmt/format.h>

#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/problem/detail/same_problem.hpp>

namespace meniscus::detail {

void check_run_parameters(const Ranks& ranks, const Case& input, const CheckedProblem& checked) {
  CaseValues values(input);
  Facts facts;
  for (const ParameterTable& table : run_parameters_of(values)) {
    add_facts(facts, table, checked.grid().dimension());
    for (const Parameter& parameter : table.parameters) {
      const auto* count = std::get_if<Index*>(&parameter.slot);
      if (count != nullptr && **count < 0)
        throw InputError(
            fmt::format("{}.{} is {}: give 0 or more", table.name, parameter.key, **count));
    }
  }
  if (input.steady) check_options(*input.steady);
  if (input.output.track_drop) checked.require_two_phases("output.track_drop");
  require_agreement(ranks, facts, "give every rank the same case");
}

Json describe(const Case& input, const CheckedProblem& checked) {
  const Initial& initial = checked.problem().initial;
  Json json = describe(checked, input.execution);
  if (initial.state) json["initial"]["fill"] = "file";
  json["initial"]["regions"] = initial.regions.size();
  CaseValues values(input);
  add_parameters(json, run_parameters_of(values), checked.grid().dimension());
  return json;
}

}  // namespace meniscus::detail
