#include <algorithm>
#include <meniscus/case/detail/case_parameters.hpp>

namespace meniscus::detail {

ParameterTable parameters_of(OutputPlan& output) {
  const auto interval = [](const std::string& name, Index& steps, const std::string& of_what) {
    return Parameter(name + "_every", &steps,
                     "The steps between " + of_what + ". With 0, only the last is written.",
                     Scope::run)
        .of(Quantity::time, name + "_interval");
  };
  return {
      "output",
      {interval("history", output.history_every, "lines of the history"),
       interval("fields", output.fields_every, "field files"),
       interval("checkpoint", output.checkpoint_every, "checkpoints"),
       {"track_drop", &output.track_drop,
        "Whether the history has the liquid's centre, velocity and spread.", Scope::run},
       {"compress_fields", &output.compress_fields,
        "Whether field files are compressed, without loss.", Scope::run},
       {"single_precision_fields", &output.single_precision_fields,
        "Whether field files are rounded to single precision.", Scope::run},
       {"linked_fields", &output.linked_fields,
        "How many field files the time series links to. It copies any later ones.", Scope::run}}};
}

ParameterTable end_of_run(CaseValues& values) {
  const Names<bool> ends{{false, "steps"}, {true, "steady"}};
  const bool steady = values.until_steady;
  return {
      "run",
      {Parameter("steps", &values.input.steps,
                 "The last step, counted from 0 even in a resumed run.", Scope::run)
           .of(Quantity::time, "time")
           .required("10000"),
       Parameter("until", choice_slot(values.until_steady, ends), "What ends the run.", Scope::run),
       Parameter("tolerance", &values.steady.tolerance,
                 "The residual at which the state is steady.", Scope::run)
           .reported_if(steady),
       Parameter("accelerate", &values.steady.accelerate,
                 "Whether the search for a steady state is accelerated.", Scope::run)
           .reported_if(steady)}};
}

ParameterTables run_parameters_of(CaseValues& values) {
  // Each rank may keep its copy of the file at another path.
  return {{"initial",
           {Parameter("file", &values.initial_file, "An HDF5 file with the state.", Scope::rank)
                .instead_of("fill")
                .reported_if(false)}},
          end_of_run(values),
          parameters_of(values.input.output)};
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
