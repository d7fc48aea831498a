#include "common/recorder.hpp"

#include <meniscus/io/detail/field_series.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus::apps {
namespace {

Index next_multiple(Index step, Index every) {
  return every > 0 ? (step / every + 1) * every : std::numeric_limits<Index>::max();
}

detail::FieldSeries field_files_in(const std::filesystem::path& folder, Index last_step) {
  detail::FieldSeries files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name.rfind("fields_", 0) != 0) continue;
    const Index step = std::strtoll(name.c_str() + 7, nullptr, 10);
    if (name == fmt::format("fields_{:09}.hdf", step) && step <= last_step) files[step] = name;
  }
  return files;
}

}  // namespace

Recorder::Recorder(App& app, Simulation& simulation, const OutputPlan& plan,
                   std::function<Row()> row, std::function<Json()> notes)
    : app_(app),
      simulation_(simulation),
      plan_(plan),
      row_(std::move(row)),
      notes_(std::move(notes)) {}

Recorder::~Recorder() {
  try {
    list_fields();  // a run that fails shows what led up to it
  } catch (const std::exception& error) {
    app_.warn(error.what());
  }
}

void Recorder::begin(bool resumed) {
  StopRequest::catch_signals();
  app_.progress().restart();
  const Index step = recorded_step_ = simulation_.step();
  const auto is_due = [step](Index every) { return every > 0 && step % every == 0; };
  if (resumed) {
    if (app_.ranks().is_first()) cut_history(app_.result(history_file), step);
    checkpoint_step_ = step;
  }
  if (step == 0 || is_due(plan_.history_every)) write_history();
  if (is_due(plan_.fields_every)) write_fields();
}

bool Recorder::run_to(Index last_step, const StopRequest& stop) {
  const detail::Solver& solver = detail::Solver::of(simulation_);
  // A fraction of a second, after which a signal is heeded.
  const Index stride = std::clamp<Index>(
      Index{20'000'000} * app_.ranks().count() / solver.checked().grid().nodes(), 1, 1000);
  const Index first_step = simulation_.step();
  for (Index step = first_step; step < last_step; step = simulation_.step()) {
    if (stop.is_made()) return false;
    const Index steps =
        std::min({last_step, step + stride, next_multiple(step, plan_.history_every),
                  next_multiple(step, plan_.fields_every),
                  next_multiple(step, plan_.checkpoint_every)}) -
        step;
    const Stopwatch clock;
    simulation_.advance(steps);
    seconds_ += clock.seconds();
    node_updates_ += static_cast<double>(steps) * static_cast<double>(solver.fluid_nodes());
    record();
    app_.progress().count(steps, solver.fluid_nodes());
    app_.progress().show(fmt::format("step {} of {}", simulation_.step(), last_step),
                         static_cast<double>(step + steps - first_step) /
                             static_cast<double>(last_step - first_step));
  }
  return true;
}

bool Recorder::run_to_steady(Index last_step, SteadyStateOptions options, const StopRequest& stop,
                             bool& converged) {
  const Index nodes = detail::Solver::of(simulation_).fluid_nodes();
  bool stopped = false;
  options.max_steps = std::max<Index>(0, last_step - simulation_.step());
  options.on_interval = [&](const SteadyState& state) {
    record();
    app_.progress().count(options.interval, nodes);
    app_.progress().show(
        fmt::format("step {}, residual {:.1e}", simulation_.step(), state.residual),
        static_cast<double>(state.steps) / static_cast<double>(options.max_steps));
    stopped = !state.converged && stop.is_made();
    return !stopped;
  };
  const Stopwatch clock;
  const SteadyState state = run_to_steady_state(simulation_, options);
  seconds_ += clock.seconds();
  node_updates_ += static_cast<double>(state.steps) * static_cast<double>(nodes);
  converged = state.converged;
  return !stopped;
}

void Recorder::record() {
  const Index step = simulation_.step();
  if (step >= next_multiple(recorded_step_, plan_.history_every)) write_history();
  if (step >= next_multiple(recorded_step_, plan_.fields_every)) write_fields();
  if (step >= next_multiple(recorded_step_, plan_.checkpoint_every)) write_checkpoint();
  recorded_step_ = step;
}

void Recorder::finish() {
  write_checkpoint();  // first, since a batch system's patience is short
  write_history();
  write_fields();
  list_fields();
}

double Recorder::mlups() const { return seconds_ > 0 ? node_updates_ / seconds_ / 1e6 : 0; }

void Recorder::write_history() {
  if (std::exchange(history_step_, simulation_.step()) == simulation_.step()) return;
  const Row row = row_();
  if (app_.ranks().is_first()) append_to_history(app_.result(history_file), history_step_, row);
}

void Recorder::write_fields() {
  if (std::exchange(fields_step_, simulation_.step()) == simulation_.step()) return;
  meniscus::write_fields(simulation_, app_.result(fmt::format("fields_{:09}.hdf", fields_step_)));
  if (!app_.ranks().is_first()) return;
  unlisted_step_ = fields_step_;
  // The lists are written whole, so with thousands of files they would take most of the time.
  if (since_listing_.seconds() >= 10 * listing_seconds_) list_fields();
}

void Recorder::list_fields() {
  if (!unlisted_step_) return;
  const Stopwatch clock;
  const detail::FieldSeries series =
      field_files_in(app_.folder(), std::exchange(unlisted_step_, std::nullopt).value());
  detail::write_file_list(app_.result(file_list_file), series);
  detail::write_time_steps(app_.result(time_steps_file), series,
                           detail::Solver::of(simulation_).checked().grid().size(),
                           simulation_.execution().precision);
  listing_seconds_ = clock.seconds();
  since_listing_ = {};
}

void Recorder::write_checkpoint() {
  if (std::exchange(checkpoint_step_, simulation_.step()) == simulation_.step()) return;
  detail::flush_to_disk(app_.result(history_file));  // or a power cut could leave a gap in it
  Json notes = notes_();
  notes["program"] = app_.program();
  meniscus::write_checkpoint(simulation_, app_.result(checkpoint_file), notes.dump());
}

Json notes_to_resume(App& app) {
  const std::filesystem::path path = app.folder() / checkpoint_file;
  if (!std::filesystem::exists(path)) {
    throw InputError(
        fmt::format("there is no {} to resume from: give the earlier run's --out, or drop --resume",
                    path.string()));
  }
  Json notes = Json::parse(checkpoint_notes(path), nullptr, false);
  if (!notes.is_object() || notes.value("program", "") != app.program()) {
    throw InputError(
        fmt::format("{} was not written by {}: resume it with the program that wrote it",
                    path.string(), app.program()));
  }
  return notes;
}

}  // namespace meniscus::apps
