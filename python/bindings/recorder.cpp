#include "bindings.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

using Path = std::filesystem::path;
using Function = const Py<Callback>&;

/// A recorder shares the folder, since it is destroyed later than its Python object.
struct PyFolder {
  std::shared_ptr<ResultFolder> folder;
};

/// Python's `Recorder`. Python keeps its simulation alive.
class PyRecorder {
 public:
  PyRecorder(const PySimulation& simulation, PyFolder& folder, const std::string& program,
             const Py<OutputPlan>& plan, Function history, Function notes, Function on_progress,
             Function should_stop, Function on_warning) {
    if (!simulation.is_owner())
      throw InputError("run_case records this simulation itself: make a Simulation of your own");
    RecorderOptions options{program, output_from(plan.object)};
    if (!history.object.is_none())
      options.history = [asked = Held(history.object)] { return row_of(asked); };
    if (!notes.object.is_none()) {
      options.notes = [asked = Held(notes.object)] {
        const nb::gil_scoped_acquire acquired;
        return nb::cast<std::string>(nb::module_::import_("json").attr("dumps")(asked.get()()));
      };
    }
    const auto parts = std::make_shared<Parts>(Parts{folder.folder});
    options.control = control_of(on_progress, should_stop, on_warning,
                                 [own = parts.get()] { return own->interruption->is_pending(); });
    simulation.with([&](Simulation& own) {
      parts->recorder = std::make_unique<Recorder>(own, *parts->folder, options);
      owner_ = Resident(parts);
    });
    parts_ = parts.get();
  }

  /// Runs `work(recorder)` on the solver's thread. Ctrl-C stops it as `should_stop` does.
  void with(const std::function<void(Recorder&)>& work) const {
    Interruption interruption;
    run_until(interruption, [&] {
      // A callback may use the recorder too, and the outermost call then keeps the say.
      if (parts_->interruption != nullptr) return work(*parts_->recorder);
      parts_->interruption = &interruption;
      const std::shared_ptr<Parts> at_end(parts_, [](Parts* own) { own->interruption = nullptr; });
      work(*parts_->recorder);
    });
    interruption.raise_if_pending();
  }

 private:
  struct Parts {
    std::shared_ptr<ResultFolder> folder;
    std::unique_ptr<Recorder> recorder;
    const Interruption* interruption = nullptr;
  };

  static HistoryRow row_of(const Held& history) {
    const nb::gil_scoped_acquire acquired;
    const nb::object columns = history.get()();
    if (!nb::isinstance<nb::dict>(columns))
      refuse(columns, "the result of history", "a dictionary of numbers");
    HistoryRow row;
    for (const auto [name, value] : nb::borrow<nb::dict>(columns))
      row.emplace_back(nb::str(name).c_str(), number_from(value, "a column of the history"));
    return row;
  }

  Parts* parts_ = nullptr;
  Resident owner_;
};

/// Python owns the callbacks, so that it can collect those which refer to the recorder.
void construct_recorder(nb::pointer_and_handle<PyRecorder> self, const PySimulation& simulation,
                        PyFolder& folder, const std::string& program, const Py<OutputPlan>& plan,
                        Function history, Function notes, Function on_progress,
                        Function should_stop, Function on_warning) {
  nb::list kept;
  const auto weak = [&](Function given) -> Py<Callback> {
    if (given.object.is_none()) return given;
    const nb::object callback = nb::module_::import_("functools").attr("partial")(given.object);
    kept.append(callback);
    return {nb::module_::import_("weakref").attr("proxy")(callback)};
  };
  new (self.p) PyRecorder(simulation, folder, program, plan, weak(history), weak(notes),
                          weak(on_progress), weak(should_stop), weak(on_warning));
  self.h.attr("_callbacks") = kept;
}

using Texts = std::vector<std::string>;

void write_summary(const PyFolder& self, const std::string& word, const nb::dict& results,
                   const std::string& program, const Texts& warnings) {
  const Outcome outcome = choice_from(word, outcome_names(), "the outcome");
  const nb::object members = nb::module_::import_("json").attr("dumps")(results);
  const Summary summary{program, nb::cast<std::string>(members), warnings};
  run([&] { self.folder->write_summary(outcome, summary); });
}

void write_failure(const PyFolder& self, const std::string& error, const std::string& program,
                   const Texts& warnings) {
  const Summary summary{program, "{}", warnings};
  Texts faults;
  run([&] {
    self.folder->write_failure(error, summary,
                               [&](const std::string& text) { faults.push_back(text); });
  });
  warn(faults);
}

void bind_folder(nb::module_& module) {
  nb::class_<PyFolder>(module, "ResultFolder", "The folder into which a `Recorder` writes.")
      .def(
          "__init__",
          [](PyFolder* self, const Path& path, bool overwrite, bool resume,
             const Py<Communicator>& given, const std::vector<Path>& inputs) {
            const Communicator communicator = communicator_from(given.object);
            new (self) PyFolder{run([&] {
              return std::make_shared<ResultFolder>(path, earlier_results(overwrite, resume),
                                                    communicator, inputs);
            })};
          },
          "path"_a, nb::kw_only(), "overwrite"_a = false, "resume"_a = false,
          "communicator"_a = nb::none(), "inputs"_a = std::vector<Path>{},
          "Refuses a folder that holds results, unless they are to be overwritten or resumed.\n\n"
          "No other process can run there while this object lives. `inputs` are files that must "
          "not be\nlost.")
      .def_static("holds_results", &ResultFolder::holds_results, "path"_a,
                  "Returns whether a folder has any file that a run writes.")
      .def(
          "path", [](const PyFolder& self) { return self.folder->path(); },
          "Returns the folder's path.")
      .def(
          "file",
          [](const PyFolder& self, const std::string& name) {
            return run([&] { return self.folder->file(name); });
          },
          "name"_a,
          "Prepares the folder, and returns the path of a file that is about to be written.")
      .def(
          "write_text",
          [](const PyFolder& self, const std::string& name, const std::string& text) {
            run([&] { self.folder->write_text(name, text); });
          },
          "name"_a, "text"_a, "Writes a text file on rank 0. It appears whole or not at all.")
      .def(
          "write_summary", &write_summary, "outcome"_a, "results"_a, nb::kw_only(),
          "program"_a = "python", "warnings"_a = Texts{},
          nb::sig("def write_summary(self, outcome: str, results: dict[str, typing.Any], *, "
                  "program: str = 'python', warnings: collections.abc.Sequence[str] = []) -> None"),
          "Writes summary.json on rank 0, with an outcome such as \"running\" or \"done\".")
      .def(
          "is_running",
          [](const PyFolder& self) { return run([&] { return self.folder->is_running(); }); },
          "Returns whether the last summary that this run wrote says \"running\".")
      .def("write_failure", &write_failure, "error"_a, nb::kw_only(), "program"_a = "python",
           "warnings"_a = Texts{},
           "Turns a summary that says \"running\" into one that says \"failed\", with its results.")
      .def(
          "notes_to_resume",
          [](const PyFolder& self, const std::string& program) {
            return nb::module_::import_("json").attr("loads")(
                run([&] { return self.folder->notes_to_resume(program); }));
          },
          "program"_a, nb::sig("def notes_to_resume(self, program: str) -> dict[str, typing.Any]"),
          "Returns the notes that this program's recorder has put into the checkpoint.");
}

std::optional<Py<SteadyState>> run_to_steady(const PyRecorder& self, Index last_step,
                                             double tolerance, Index interval, bool accelerate,
                                             int history, Index warm_up) {
  std::optional<SteadyState> state;
  self.with([&](Recorder& own) {
    state = own.run_to_steady(last_step, {tolerance, 0, interval, accelerate, history, warm_up});
  });
  return state ? std::optional(Py<SteadyState>{record_of(*state)}) : std::nullopt;
}

}  // namespace

void bind_recorder(nb::module_& module) {
  bind_folder(module);
  using Self = const PyRecorder&;
  const SteadyStateOptions usual;
  nb::class_<PyRecorder>(
      module, "Recorder", nb::dynamic_attr(),
      "Advances a simulation, and writes its history, field files and checkpoints.")
      .def("__init__", &construct_recorder, "simulation"_a, "folder"_a, nb::kw_only(),
           "program"_a = "python", "plan"_a = nb::none(), "history"_a = nb::none(),
           "notes"_a = nb::none(), "on_progress"_a = nb::none(), "should_stop"_a = nb::none(),
           "on_warning"_a = nb::none(), nb::keep_alive<1, 2>(),
           "Writes nothing yet.\n\n"
           "`history` returns a dictionary with the columns of history.csv, and `notes` one to "
           "keep\n"
           "in each checkpoint. The last three arguments are those of `run_case`.")
      .def(
          "begin",
          [](Self self, bool resumed) { self.with([&](Recorder& own) { own.begin(resumed); }); },
          "resumed"_a = false,
          "Writes the outputs that are due. Call it once, after any `read_checkpoint`.")
      .def(
          "run_to",
          [](Self self, Index last_step) {
            bool is_done = false;
            self.with([&](Recorder& own) { is_done = own.run_to(last_step); });
            return is_done;
          },
          "last_step"_a,
          "Advances, and writes each output as it falls due. Returns False if it was stopped.")
      .def("run_to_steady", &run_to_steady, "last_step"_a, nb::kw_only(),
           "tolerance"_a = usual.tolerance, "interval"_a = usual.interval,
           "accelerate"_a = usual.accelerate, "history"_a = usual.history,
           "warm_up"_a = usual.warm_up,
           "Does the same with `run_to_steady_state`. Returns None if it was stopped.")
      .def(
          "write_checkpoint", [](Self self) { self.with(&Recorder::write_checkpoint); },
          "Writes a checkpoint of the present step.")
      .def(
          "write_outputs", [](Self self) { self.with(&Recorder::write_outputs); },
          "Writes the history and the fields of the present step.")
      .def(
          "finish", [](Self self) { self.with(&Recorder::finish); },
          "Writes the checkpoint, the history and the fields of the present step.")
      .def(
          "mlups",
          [](Self self) {
            double rate = 0;
            self.with([&](const Recorder& own) { rate = own.mlups(); });
            return rate;
          },
          "Returns the millions of fluid nodes that were updated in a second.");
}

}  // namespace meniscus::python
