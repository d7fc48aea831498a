#include <nanobind/stl/pair.h>

#include <meniscus/parallel/detail/ranks.hpp>

#include "bindings.hpp"
#include "convert/records.hpp"
#include "convert/values.hpp"

namespace meniscus::python {
namespace {

/// Reads the options of a study from the keywords that the user gave.
class Keywords {
 public:
  explicit Keywords(nb::dict given) : given_(std::move(given)) {}

  /// An option that is None keeps its default.
  template <class Value>
  void read(const char* name, Value& value, const char* wanted) const {
    const nb::object object = get(name);
    if (!object.is_none() && !nb::try_cast(object, value)) refuse(object, name, wanted);
  }

  template <class Choice>
  std::optional<Choice> choice(const char* name, const Names<Choice>& names) const {
    if (get(name).is_none()) return std::nullopt;
    return choice_from(nb::str(get(name)).c_str(), names, name);
  }

  [[nodiscard]] nb::object get(const char* name) const { return given_.attr("get")(name); }
  [[nodiscard]] bool flag(const char* name) const {
    return static_cast<bool>(nb::bool_(get(name)));
  }

 private:
  nb::dict given_;
};

void read_own(const Keywords& given, porous::PermeabilityOptions& options) {
  given.read("tolerance", options.tolerance, "a number");
  given.read("history", options.history, "a whole number");
}

void read_own(const Keywords& given, porous::CapillaryPressureOptions& options) {
  given.read("min_pressure", options.min_pressure, "a number");
  given.read("max_pressure", options.max_pressure, "a number");
  given.read("points", options.points, "a whole number");
  given.read("pressures", options.pressures, "a list of numbers");
  given.read("extra_points", options.extra_points, "a whole number");
  given.read("tolerance", options.tolerance, "a number");
  options.drainage_only = given.flag("drainage_only");
  options.wetting_phase = given.choice("wetting_phase", phase_names());
}

void read_own(const Keywords& given, porous::RelativePermeabilityOptions& options) {
  read_own(given, static_cast<porous::PermeabilityOptions&>(options));
  given.read("saturations", options.saturations, "a list of numbers");
  given.read("capillary_number", options.capillary_number, "a number");
  options.wetting_phase = given.choice("wetting_phase", phase_names());
}

/// Returns the text of the summary, whether the study was stopped, and its warnings.
template <class Options, auto study>
nb::typed<nb::tuple, nb::str, bool, nb::typed<nb::list, nb::str>> conduct(
    const Py<Case>& of_case, const nb::typed<nb::dict, nb::str, nb::any>& keywords) {
  const Case input = case_from(of_case.object);
  const Keywords given(keywords);
  Interruption interruption;
  Options options;
  read_own(given, options);
  options.axis = given.choice("axis", Names<int>{{0, "x"}, {1, "y"}, {2, "z"}}).value_or(0);
  given.read("settings", options.settings, "pairs of texts");
  given.read("out", options.out, "the name of a folder");
  options.earlier_results = earlier_results(given.flag("overwrite"), given.flag("resume"));
  options.distribution = distribution_from(given.get("distribution"), given.get("communicator"));
  options.control =
      control_of({given.get("on_progress")}, {given.get("should_stop")}, {given.get("on_warning")},
                 [&] { return interruption.is_pending(); });
  start_backend();
  porous::Result result;
  run_until(interruption, [&] {
    Options own = options;
    if (!detail::Ranks(own.distribution.communicator).is_first()) own.control.on_warning = nullptr;
    result = study(input, own);
  });
  interruption.raise_if_pending();
  return nb::make_tuple(text_of(result.summary), result.stopped_early, texts_of(result.warnings));
}

}  // namespace

void bind_porous(nb::module_& module) {
  using namespace porous;
  // meniscus.porous has the functions that users call, and their documentation.
  module.def("permeability", &conduct<PermeabilityOptions, permeability>, "case"_a, "options"_a);
  module.def("capillary_pressure", &conduct<CapillaryPressureOptions, capillary_pressure>, "case"_a,
             "options"_a);
  module.def("relative_permeability", &conduct<RelativePermeabilityOptions, relative_permeability>,
             "case"_a, "options"_a);
  module.def(
      "connected_regions",
      [](const PySimulation& self, const std::string& word) {
        const Phase phase = choice_from(word, phase_names(), "the phase");
        return self.with([&](const Simulation& own) { return connected_regions(own, phase); });
      },
      "simulation"_a, "phase"_a,
      "Returns the nodes of each drop of \"liquid\" or bubble of \"gas\" in the whole grid.\n\n"
      "A node is given by its number, which is its place in a flattened array of the grid.");
}

}  // namespace meniscus::python
