#include <algorithm>
#include <limits>
#include <meniscus/case/detail/folder/field_outputs.hpp>
#include <meniscus/case/detail/folder/settings.hpp>
#include <meniscus/case/recorder.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus {
namespace {

using namespace detail;

Index next_multiple(Index step, Index every) {
  return every > 0 ? (step / every + 1) * every : std::numeric_limits<Index>::max();
}

}  // namespace

class Recorder::Implementation {
 public:
  Implementation(Simulation& simulation, ResultFolder& folder, RecorderOptions options)
      : ranks(Solver::of(simulation).ranks()),
        simulation_(simulation),
        folder_(folder),
        open_(OpenFolder::of(folder)),
        options_(std::move(options)),
        fields_(simulation, folder, options_.plan) {
    for (const auto& setting : settings_of(options_.plan)) options_.settings.push_back(setting);
  }

  ~Implementation() {
    if (open_ == nullptr || !open_->is_writing()) return;
    try {
      fields_.update_index();
      if (is_running_) write_plain_summary(Outcome::stopped);
    } catch (const std::exception& error) {
      try {
        warn(error.what());
      } catch (...) {  // NOLINT(bugprone-empty-catch): Python may make an error of a warning
      }
    }
  }
  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;

  void begin(bool resumed) {
    const Index step = simulation_.step();
    const auto is_due = [step](Index every) { return every > 0 && step % every == 0; };
    const bool has_lost_history = take_up_folder(resumed);
    // The old checkpoint would take the new history for a damaged one.
    if (ranks.any(has_lost_history)) save_state();
    if (resumed) {
      checkpoint_revision_ = revision();
      checkpoint_notes_ = to_line(notes());
      if (ranks.any(open_ != nullptr && open_->history.ends_at(step)))
        history_revision_ = revision();
    }
    if (step == 0 || is_due(options_.plan.history_every)) write_history();
    if (is_due(options_.plan.fields_every)) write_fields();
  }

  bool run_to(Index last_step) {
    const OutputPlan& plan = options_.plan;
    start_running();
    // So many steps take a fraction of a second, after which a request to stop is heeded.
    const Index stride = std::clamp<Index>(
        Index{20'000'000} * ranks.count() / Solver::of(simulation_).checked().grid().nodes(), 1,
        1000);
    const Index first_step = recorded_step_ = simulation_.step();
    report(first_step, last_step, std::nullopt);
    for (Index step = first_step; step < last_step; step = simulation_.step()) {
      if (should_stop()) return false;
      const Index end = std::min({last_step, step + stride, next_multiple(step, plan.history_every),
                                  next_multiple(step, plan.fields_every),
                                  next_multiple(step, plan.checkpoint_every)});
      const Stopwatch clock;
      simulation_.advance(end - step);
      count_work(end - step, clock);
      write_due_outputs();
      report(first_step, last_step, std::nullopt);
    }
    return true;
  }

  std::optional<SteadyState> run_to_steady(Index last_step, SteadyStateOptions options) {
    start_running();
    const Index first_step = recorded_step_ = simulation_.step();
    report(first_step, last_step, std::nullopt);
    bool stopped = false;
    options.max_steps = std::max<Index>(0, last_step - first_step);
    options.on_interval = [&](const SteadyState& state) {
      write_due_outputs();
      report(first_step, last_step, state.residual);
      stopped = !state.converged && should_stop();
      return !stopped;
    };
    const Stopwatch clock;
    const SteadyState state = run_to_steady_state(simulation_, options);
    count_work(state.steps, clock);
    return stopped ? std::nullopt : std::optional(state);
  }

  void write_checkpoint() {
    if (save_state() && options_.summary) write_running_summary();
  }

  /// Returns false if the checkpoint holds this state and these notes already.
  bool save_state() {
    const Json now = notes();
    if (!ranks.any(checkpoint_revision_ != revision() || checkpoint_notes_ != to_line(now)))
      return false;
    // Without this a power cut could leave a gap in the history.
    if (open_ != nullptr) flush_to_disk(open_->path() / ResultFolder::history_file);
    const std::string text =
        open_ != nullptr ? to_line(open_->with_record(now, simulation_.step(), options_.settings))
                         : "";
    meniscus::write_checkpoint(simulation_, folder_.file(ResultFolder::checkpoint_file),
                               ranks.broadcast(text));
    checkpoint_revision_ = revision();
    checkpoint_notes_ = to_line(now);
    return true;
  }

  void write_outputs() {
    write_history();
    write_fields();
    fields_.update_index();
  }

  void finish() {
    save_state();  // first, since a batch system may kill the job soon
    write_outputs();
    write_plain_summary(is_stopped_ ? Outcome::stopped : Outcome::done);
  }

  /// Runs a call of the public class on all ranks, and notes a failure in the summary.
  template <class Work>
  auto guarded(const Work& work) try {
    return ranks.together(work);
  } catch (const RunError& error) {
    if (keeps_plain_summary() && std::exchange(is_running_, false) && open_->is_writing())
      folder_.write_failure(error.what(), plain_summary(Outcome::failed),
                            options_.control.on_warning);
    throw;
  }

  [[nodiscard]] double mlups() const { return seconds_ > 0 ? node_updates_ / seconds_ / 1e6 : 0; }

  const Ranks& ranks;

 private:
  void warn(const std::string& text) const {
    if (options_.control.on_warning) options_.control.on_warning(text);
  }

  /// Returns true on the first rank if the history of a resumed run is missing.
  bool take_up_folder(bool resumed) {
    std::optional<RollBack> roll_back;
    if (open_ != nullptr && (open_->awaits_roll_back || (resumed && open_->is_writing()))) {
      roll_back = open_->plan_roll_back(resumed ? std::optional(simulation_.step()) : std::nullopt,
                                        options_.settings);
      if (roll_back->warning) warn(*roll_back->warning);
    }
    ranks.check_errors();
    write_running_summary();  // first, so that the old one never describes the new files
    if (!roll_back) return false;
    open_->roll_back(*roll_back);
    fields_.note_change(open_->last_field_step + 1);
    fields_.update_index();
    return resumed && roll_back->warning;
  }

  void start_running() {
    is_stopped_ = false;
    if (!is_running_) write_plain_summary(Outcome::running);
  }

  void write_running_summary() {
    if (options_.summary) folder_.write_summary(Outcome::running, options_.summary());
    write_plain_summary(Outcome::running);
  }

  [[nodiscard]] bool keeps_plain_summary() const {
    return open_ != nullptr && !options_.summary && !open_->has_summary_of_program;
  }

  [[nodiscard]] Summary plain_summary(Outcome outcome) const {
    Json results = {
        {"parameters", describe(Solver::of(simulation_).checked(), simulation_.execution())}};
    if (outcome != Outcome::running) results["steps"] = simulation_.step();
    return {options_.program, to_line(results)};
  }

  void write_plain_summary(Outcome outcome) {
    if (!keeps_plain_summary()) return;
    open_->write_summary(outcome, plain_summary(outcome));
    is_running_ = outcome == Outcome::running;
  }

  [[nodiscard]] Index revision() const { return Solver::of(simulation_).revision(); }

  [[nodiscard]] Json notes() const {
    Json notes = parse_json(options_.notes ? options_.notes() : "{}");
    if (!notes.is_object())
      throw InputError("the notes for a checkpoint are not a JSON object: give one, such as {}");
    notes["program"] = options_.program;
    return notes;
  }

  bool should_stop() {
    return is_stopped_ = ranks.any(options_.control.should_stop && options_.control.should_stop());
  }

  void report(Index first_step, Index last_step, std::optional<double> residual) const {
    if (!options_.control.on_progress) return;
    options_.control.on_progress(
        {first_step, simulation_.step(), last_step, simulation_.fluid_nodes(), residual});
  }

  void count_work(Index steps, const Stopwatch& clock) {
    seconds_ += clock.seconds();
    node_updates_ += static_cast<double>(steps) * static_cast<double>(simulation_.fluid_nodes());
  }

  void write_due_outputs() {
    const OutputPlan& plan = options_.plan;
    const Index step = simulation_.step();
    if (step >= next_multiple(recorded_step_, plan.history_every)) write_history();
    if (step >= next_multiple(recorded_step_, plan.fields_every)) write_fields();
    if (step >= next_multiple(recorded_step_, plan.checkpoint_every)) write_checkpoint();
    recorded_step_ = step;
  }

  void write_history() {
    if (std::exchange(history_revision_, revision()) == revision()) return;
    HistoryRow row = options_.history ? options_.history() : HistoryRow{};
    if (const std::optional<Units>& units = simulation_.problem().units)
      row.insert(row.begin(), {"time", static_cast<double>(simulation_.step()) * units->time_step});
    if (open_ != nullptr)
      open_->history.append(open_->file(ResultFolder::history_file), simulation_.step(), row);
  }

  void write_fields() {
    if (std::exchange(fields_revision_, revision()) == revision()) return;
    fields_.write();
  }

  Simulation& simulation_;
  ResultFolder& folder_;
  OpenFolder* open_;  // null on all ranks but the first
  RecorderOptions options_;
  FieldOutputs fields_;
  Index recorded_step_ = 0;
  // The revisions of the state that were last written, so that none is written twice.
  Index history_revision_ = -1, fields_revision_ = -1, checkpoint_revision_ = -1;
  std::string checkpoint_notes_;
  bool is_running_ = false;  // by this recorder's plain summary
  bool is_stopped_ = false;
  double node_updates_ = 0, seconds_ = 0;
};

Recorder::Recorder(Simulation& simulation, ResultFolder& folder, RecorderOptions options)
    : implementation_(std::make_unique<Implementation>(simulation, folder, std::move(options))) {}

Recorder::~Recorder() = default;

void Recorder::begin(bool resumed) {
  implementation_->guarded([&] { implementation_->begin(resumed); });
}

bool Recorder::run_to(Index last_step) {
  return implementation_->guarded([&] { return implementation_->run_to(last_step); });
}

std::optional<SteadyState> Recorder::run_to_steady(Index last_step, SteadyStateOptions options) {
  return implementation_->guarded(
      [&] { return implementation_->run_to_steady(last_step, std::move(options)); });
}

void Recorder::write_checkpoint() {
  implementation_->guarded([&] { implementation_->write_checkpoint(); });
}

void Recorder::write_outputs() {
  implementation_->guarded([&] { implementation_->write_outputs(); });
}

void Recorder::finish() {
  implementation_->guarded([&] { implementation_->finish(); });
}

double Recorder::mlups() const { return implementation_->mlups(); }

}  // namespace meniscus
