#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/parallel/detail/ranks.hpp>

#include "bindings.hpp"
#include "convert/functions.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

using Path = std::filesystem::path;
using Function = const Py<Callback>&;

Py<Case> read(nb::handle source, const std::vector<std::string>& settings,
              const Py<Communicator>& communicator, const std::optional<Path>& checkpoint,
              bool needs_fluid, bool is_for_curve, nb::handle planned_force) {
  ReadOptions options{settings, communicator_from(communicator.object), checkpoint, needs_fluid};
  if (is_for_curve) options.default_model = FluidModel::pseudopotential;
  if (!planned_force.is_none()) {
    const auto shape = nb::cast<Size>(planned_force.attr("shape"));
    options.planned_force =
        vector_function_from(planned_force, Size(shape.rbegin() + 1, shape.rend()), "force.field");
  }
  if (Path path; nb::try_cast(source, path))
    return {record_of(run([&] { return read_case(path, options); }))};
  const auto document = [&] {
    const nb::gil_scoped_acquire acquired;
    return entry_from(source, "", "case");
  };
  return {record_of(run([&] { return detail::read_given_case(document, options); }))};
}

Py<CaseCheck> check(const Py<Case>& given, const Py<Distribution>& ranks,
                    const Py<Communicator>& communicator) {
  const Case input = case_from(given.object);
  const Distribution distribution = distribution_from(ranks.object, communicator.object);
  const CaseCheck found = run([&] { return check_case(input, distribution); });
  const FlowNumbers& n = found.numbers;
  return {from_package("CaseCheck")(
      record_of(found.properties), found.fluid_nodes, found.memory_bytes, texts_of(found.warnings),
      nb::module_::import_("json").attr("loads")(found.parameters), found.suggestions,
      from_package("FlowNumbers")(n.length, n.speed, n.reynolds, n.mach, n.weber, n.capillary,
                                  n.ohnesorge, n.bond),
      found.field_files, found.field_bytes)};
}

Py<RunResult> run_whole(const Py<Case>& given, const Path& folder, bool overwrite, bool resume,
                        const Py<Distribution>& ranks, const Py<Communicator>& communicator,
                        Function on_start, Function on_progress, Function should_stop,
                        Function on_warning) {
  const Case input = case_from(given.object);
  Interruption interruption;
  RunOptions options{
      earlier_results(overwrite, resume), distribution_from(ranks.object, communicator.object),
      control_of(on_progress, should_stop, on_warning, [&] { return interruption.is_pending(); })};
  nb::object lent;
  PySimulation* borrower = nullptr;
  options.on_start = [&](Simulation& simulation) {
    const nb::gil_scoped_acquire acquired;
    if (on_start.object.is_none()) return;
    lent = nb::cast(PySimulation(simulation));
    borrower = nb::cast<PySimulation*>(lent);
    on_start.object(lent);
  };
  start_backend();
  RunResult result;
  run_until(interruption, [&] {
    const std::shared_ptr<void> at_end(nullptr, [&](void* /*none*/) {
      if (borrower != nullptr) borrower->release();
    });
    if (!detail::Ranks(options.distribution.communicator).is_first())
      options.control.on_warning = nullptr;
    result = run_case(input, folder, options);
  });
  interruption.raise_if_pending();
  return {from_package("RunResult")(result.stopped_early, result.step, texts_of(result.warnings),
                                    folder)};
}

}  // namespace

EarlierResults earlier_results(bool overwrite, bool resume) {
  if (overwrite && resume)
    throw InputError("overwrite would remove what resume needs: give one of them");
  if (resume) return EarlierResults::resume;
  return overwrite ? EarlierResults::overwrite : EarlierResults::refuse;
}

RunControl control_of(const Py<Callback>& on_progress, const Py<Callback>& should_stop,
                      const Py<Callback>& on_warning, const std::function<bool()>& is_interrupted) {
  RunControl control;
  control.should_stop = [is_interrupted, asked = Held(should_stop.object)] {
    if (is_interrupted()) return true;
    const nb::gil_scoped_acquire acquired;
    return !asked.get().is_none() && static_cast<bool>(nb::bool_(asked.get()()));
  };
  if (!on_progress.object.is_none()) {
    control.on_progress = [told = Held(on_progress.object)](const RunProgress& now) {
      const nb::gil_scoped_acquire acquired;
      told.get()(from_package("RunProgress")(now.first_step, now.step, now.last_step,
                                             now.fluid_nodes, now.residual));
    };
  }
  control.on_warning = [told = Held(on_warning.object)](const std::string& text) {
    const nb::gil_scoped_acquire acquired;
    if (told.get().is_none()) return warn({text});
    told.get()(text_of(text));
  };
  return control;
}

void bind_cases(nb::module_& module) {
  // meniscus.cases has the functions that users call, and their documentation.
  module.def("read_case", &read, "source"_a, "settings"_a, "communicator"_a.none(),
             "checkpoint"_a.none(), "needs_fluid"_a, "is_for_curve"_a,
             "planned_force"_a.none() = nb::none());
  module.def("check_case", &check, "case"_a, "distribution"_a.none(), "communicator"_a.none());
  module.def("run_case", &run_whole, "case"_a, "folder"_a, "overwrite"_a, "resume"_a,
             "distribution"_a.none(), "communicator"_a.none(), "on_start"_a.none(),
             "on_progress"_a.none(), "should_stop"_a.none(), "on_warning"_a.none());
}

}  // namespace meniscus::python
