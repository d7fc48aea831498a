#include <meniscus/analysis/detail/drop.hpp>
#include <meniscus/model/detail/advice.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/stopwatch.hpp>

#include "commands.hpp"
#include "common/recorder.hpp"

namespace meniscus::apps {
namespace {

void add_vector(Row& row, const std::string& name, const Vector& value, int dimension) {
  for (int a = 0; a < dimension; ++a) row.emplace_back(name + '_' + "xyz"[a], value[a]);
}

Row observe(const Simulation& simulation, const detail::Case& input, const Statistics& now) {
  const int dimension = input.checked.grid().dimension();
  Row row{{"mass", now.mass},
          {"density_min", now.density_min},
          {"density_max", now.density_max},
          {"max_speed", now.max_speed},
          {"kinetic_energy", now.kinetic_energy},
          {"liquid_nodes", static_cast<double>(now.liquid_nodes)}};
  add_vector(row, "momentum", now.momentum, dimension);
  if (!input.tracks_drop) return row;
  const detail::Drop drop =
      now.liquid_nodes > 0 ? detail::measure_drop(simulation) : detail::Drop{};
  add_vector(row, "drop_center", drop.center, dimension);
  add_vector(row, "drop_velocity", drop.velocity, dimension);
  add_vector(row, "drop_spread", drop.spread, dimension);
  return row;
}

/// A checkpoint without this note is of a run that took signed samples for unsigned ones.
constexpr const char* signed_masks = "signed_masks";

/// Reads the case and starts the back end. Bad input is found first, unless the checkpoint must say
/// how the case is to be read.
detail::Case start_case(App& app, const CaseFlags& given) {
  if (!app.resumes()) {
    detail::Case input = given.read(app);
    app.start(given.path.stem());
    return input;
  }
  app.start(given.path.stem());
  const bool has_checkpoint = std::filesystem::exists(app.folder() / checkpoint_file);
  return given.read(app, {true, has_checkpoint && !notes_to_resume(app).contains(signed_masks)});
}

ExitStatus run_case(App& app, const CaseFlags& given, const StopRequest& stop) {
  const detail::Stopwatch clock;
  detail::Case input = start_case(app, given);
  Json notes = app.resumes() ? notes_to_resume(app) : Json();
  // Not by `simulate`: the warnings depend on how the run began, which a checkpoint may tell.
  Simulation simulation(input.checked.problem(), input.execution, app.distribution());
  const detail::Solver& solver = detail::Solver::of(simulation);
  if (app.resumes()) {
    read_checkpoint(simulation, app.folder() / checkpoint_file);
  } else {
    notes = {{"mass_initial", statistics(simulation).mass},
             {"track_drop", input.tracks_drop},
             {signed_masks, true}};
  }
  warn_of(app, input, solver.checked().survey());
  for (const std::string& warning : solver.added_warnings()) app.warn(warning);
  if (notes["track_drop"] != input.tracks_drop) {
    throw InputError(
        "output.track_drop would change the columns of history.csv: keep it as it was");
  }

  const auto row = [&] {
    const Statistics now = statistics(simulation);
    notes["peak_speed"] = std::max(notes.value("peak_speed", 0.0), now.max_speed);
    return observe(simulation, input, now);
  };
  Recorder recorder(app, simulation, input.output, row, [&] { return notes; });
  recorder.begin(app.resumes());
  const auto summary_with = [&](const std::string& outcome) {
    return Json{{"case", given.path.string()},
                {"outcome", outcome},
                {"fluid_nodes", solver.fluid_nodes()},
                {"seconds", clock.seconds()},
                {"parameters", parameters_of(input)}};
  };
  bool converged = false;
  bool finished = false;
  try {
    finished = input.steady ? recorder.run_to_steady(input.steps, *input.steady, stop, converged)
                            : recorder.run_to(input.steps, stop);
    recorder.finish();
  } catch (const RunError& error) {
    // Without results, but enough for the plotter to show what led up to it.
    Json failure = summary_with("failed");
    failure["error"] = error.what();
    app.write_summary_of_failure(failure);
    throw;
  }

  const Statistics end = statistics(simulation);
  if (const auto excess = excess_of_speed(input.checked, notes["peak_speed"], ""))
    app.warn("the speed peaked at " + *excess);
  const bool gave_up = finished && input.steady && !converged;
  Json summary = summary_with(gave_up ? "not steady" : "done");
  if (!finished) summary["outcome"] = "stopped";
  summary.update({{"steps", simulation.step()},
                  {"mass_initial", notes["mass_initial"]},
                  {"mass_final", end.mass},
                  {"density_min", end.density_min},
                  {"density_max", end.density_max},
                  {"max_speed", end.max_speed},
                  {"peak_speed", notes["peak_speed"]},
                  {"mlups", recorder.mlups()},
                  {"blocks", detail::describe_ranks(simulation)}});
  app.report(
      fmt::format("{} steps of {} fluid nodes at {:.0f} MLUPS. At the end: density {:.4g} to "
                  "{:.4g}, largest speed {:.3g} (at its peak {:.3g}), mass changed by {:.1e}",
                  simulation.step(), solver.fluid_nodes(), recorder.mlups(), end.density_min,
                  end.density_max, end.max_speed, notes["peak_speed"].get<double>(),
                  end.mass / notes["mass_initial"].get<double>() - 1));
  if (!finished) return app.stop_early(summary);
  app.write_summary(summary);
  if (gave_up) {
    throw RunError(fmt::format(
        "no steady state after {} steps: raise run.steps and add --resume, or raise run.tolerance",
        simulation.step()));
  }
  return done;
}

}  // namespace

Json parameters_of(const detail::Case& input) {
  Json json = describe(input.checked, input.execution);
  const Initial& initial = input.checked.problem().initial;
  json["initial"] = {
      {"fill", initial.state ? Json("file") : Json(input.checked.fill_density())},
      {"velocity", std::vector(initial.velocity.begin(),
                               initial.velocity.begin() + input.checked.grid().dimension())},
      {"regions", initial.regions.size()},
      {"noise", initial.noise},
      {"seed", initial.seed}};
  json["run"].update({{"steps", input.steps}, {"until", input.steady ? "steady" : "steps"}});
  if (input.steady) {
    json["run"].update(
        {{"tolerance", input.steady->tolerance}, {"accelerate", input.steady->accelerate}});
  }
  json["output"] = {{"history_every", input.output.history_every},
                    {"fields_every", input.output.fields_every},
                    {"checkpoint_every", input.output.checkpoint_every},
                    {"track_drop", input.tracks_drop}};
  return json;
}

int run_command(int argc, char** argv) {
  App app("meniscus run", "Simulates the problem of a case file.");
  const CaseFlags given(app);
  const StopRequest stop(app);
  return app.run(argc, argv, [&] { return run_case(app, given, stop); });
}

}  // namespace meniscus::apps
