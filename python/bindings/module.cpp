#include <meniscus/units/detail/quantities.hpp>

#include "bindings.hpp"
#include "convert/functions.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* name, const std::exception& error) {
    const nb::object errors = nb::module_::import_("meniscus.errors");
    PyErr_SetObject(errors.attr(name).ptr(),
                    errors.attr("without_flags")(text_of(error.what())).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const UnsharedError& error) {
    raise("UnsharedError", error);
  } catch (const RunError& error) {
    raise("RunError", error);
  }
}

Quantity quantity_from(const std::string& word) {
  Names<Quantity> names;
  for (const detail::QuantityKind& kind : detail::quantity_kinds)
    names.push_back({kind.id, kind.name});
  return choice_from(word, names, "the quantity");
}

void bind_runtime(nb::module_& module) {
  module.def(
      "start",
      [](std::optional<int> threads, const std::vector<std::string>& arguments) {
        if (start_backend(threads, arguments) ||
            (arguments.empty() && (!threads || threads == run(build_info).threads)))
          return;
        throw InputError("Kokkos is already running: call start before the first simulation");
      },
      "threads"_a = nb::none(), "arguments"_a = nb::tuple(),
      nb::sig("def start(threads: int | None = None, arguments: collections.abc.Sequence[str] = "
              "()) -> None"),
      "Starts Kokkos with a number of threads, or with flags of its own.\n\n"
      "The first simulation does this by itself, with all cores or OMP_NUM_THREADS of them.");
  module.def(
      "build_info",
      []() -> Py<BuildInfo> {
        const BuildInfo build = run(build_info);
        return {from_package("BuildInfo")(build.version, build.commit, build.backend,
                                          build.kokkos_version, build.mpi_library, build.threads)};
      },
      "Describes this build: its version, its back end and its MPI.");
  module.attr("VERSION") = build_info().version;
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(&shut_down));
}

Py<Problem> problem_from_si(const Py<Problem>& given, const Py<StatedUnits>& given_units,
                            bool needs_fluid) {
  const StatedUnits stated = stated_units_from(given_units.object);
  Problem problem = unsmoothed_problem_from(given.object);
  space_arrays(problem, stated.spacing);
  return {record_of(run([&] { return from_si(problem, stated, needs_fluid); }))};
}

void bind_units(nb::module_& module) {
  // meniscus.si has the function that users call, and its documentation.
  module.def("from_si", &problem_from_si, "problem"_a, "stated"_a, "needs_fluid"_a);
  module.def(
      "steps_in",
      [](double seconds, const Py<Units>& units) {
        return steps_in(seconds, units_from(units.object));
      },
      "seconds"_a, "units"_a.none(),
      "Returns the whole number of steps that is nearest to a time, with a problem's `units`.");
  module.def(
      "unit_of",
      [](const std::string& quantity, const Py<Units>& units, int dimension) {
        return unit_of(quantity_from(quantity), units_from(units.object), dimension);
      },
      "quantity"_a, "units"_a.none(), "dimension"_a = 3,
      "Returns the lattice unit of a quantity, such as \"pressure\", in SI, or 1 without units.\n\n"
      "Totals, such as \"mass\" and \"force\", are per metre of depth if `dimension` is 2.");
  module.def(
      "symbol_of",
      [](const std::string& quantity, int dimension) {
        return symbol_of(quantity_from(quantity), dimension);
      },
      "quantity"_a, "dimension"_a = 3,
      "Returns the symbol of a quantity's SI unit, such as \"m/s\".");
}

}  // namespace
}  // namespace meniscus::python

NB_MODULE(_core, module) {
  using namespace meniscus::python;
  module.doc() = "The compiled part of Meniscus. Use its names through the package `meniscus`.";
  // An object that is alive at exit is no fault of the user's.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate_error);
  meniscus::prepare_process_for_failed_writes();
  bind_runtime(module);
  bind_units(module);
  bind_native_function(module);
  bind_shapes(module);
  bind_simulation(module);
  bind_state(module);
  bind_analysis(module);
  bind_properties(module);
  bind_files(module);
  bind_cases(module);
  bind_recorder(module);
  bind_porous(module);
  module.def("describe_case_keys", &describe_case_keys,
             nb::sig("def describe_case_keys() -> dict[str, list[typing.Any]]"),
             "Returns what the manual says of each key of a case file, by its table.");
  module.def("describe_parameters", &describe_parameters,
             nb::sig("def describe_parameters() -> dict[str, list[typing.Any]]"),
             "Returns the key, type, words, default and meaning of each parameter, by its class.");
}
