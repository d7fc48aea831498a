#include <algorithm>
#include <meniscus/case/detail/case_parameters.hpp>

namespace meniscus::detail {

ParameterTables run_parameters_of(CaseValues& values) {
  OutputPlan& output = values.input.output;
  const Names<bool> ends{{false, "steps"}, {true, "steady"}};
  const bool steady = values.until_steady;
  return {// Each rank may keep its copy of the file at another path.
          {"initial",
           {Parameter("file", &values.initial_file, Scope::rank)
                .instead_of("fill")
                .reported_if(false)}},
          {"run",
           {Parameter("steps", &values.input.steps, Scope::run).required("10000"),
            Parameter("until", choice_slot(values.until_steady, ends), Scope::run),
            Parameter("tolerance", &values.steady.tolerance, Scope::run).reported_if(steady),
            Parameter("accelerate", &values.steady.accelerate, Scope::run).reported_if(steady)}},
          {"output",
           {{"history_every", &output.history_every, Scope::run},
            {"fields_every", &output.fields_every, Scope::run},
            {"checkpoint_every", &output.checkpoint_every, Scope::run},
            {"track_drop", &output.track_drop, Scope::run},
            {"compress_fields", &output.compress_fields, Scope::run},
            {"single_precision_fields", &output.single_precision_fields, Scope::run}}}};
}

ParameterTables parameters_of(CaseValues& values) {
  ParameterTables tables = parameters_of(values.input.problem, values.input.execution);
  for (const ParameterTable& more : run_parameters_of(values)) {
    auto table = std::find_if(tables.begin(), tables.end(),
                              [&](const ParameterTable& one) { return one.name == more.name; });
    if (table == tables.end()) table = tables.insert(table, {more.name, {}});
    table->parameters.insert(table->parameters.end(), more.parameters.begin(),
                             more.parameters.end());
  }
  return tables;
}

}  // namespace meniscus::detail
