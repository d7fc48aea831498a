#pragma once

#include <meniscus/io/detail/description.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/studies/porous.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail::studies {

/// What the three studies share: the sample, the folder, the messages, and the notes from which
/// they resume. Within a study every value is in lattice units.
class Study {
 public:
  Study(const std::string& command, const Case& of_case, const porous::Options& given);

  [[nodiscard]] char axis_name() const { return "xyz"[axis]; }
  /// Keeps a setting in the notes. Throws InputError if a resumed run began with another value.
  void fix_setting(const std::string& name, const Json& value);
  /// Starts a simulation in double precision, since single would round the small forces away.
  [[nodiscard]] Simulation start(const Problem& problem) const;
  /// Does the same, and passes on the simulation's warnings.
  Simulation start_and_warn(const Problem& problem);

  void warn(const std::string& text);
  void report(const std::string& text) const;
  void show_status(const std::string& text, std::optional<double> done = {}) const;
  /// Says that no path crosses the sample, and what to check. `joins_ends` tells whether the
  /// measurement keeps a periodic axis periodic.
  [[nodiscard]] std::string no_path_text(bool joins_ends = true) const;

  /// Returns the case's unit for a member of the summary, of a point or of the history.
  [[nodiscard]] double unit_of(const std::string& name) const;
  [[nodiscard]] Json in_case_units(Json results) const;
  [[nodiscard]] Summary summary_of(const Json& results) const;
  /// Makes the checks that a curve needs before its first step, and gives the notes their `points`.
  void begin_curve();
  /// Writes the points to curve.csv. A resumed run must call it too, since a killed one may have
  /// left the file ahead of its checkpoint or behind.
  void write_curve();
  /// These two write the last summary.
  porous::Result finish(Outcome outcome, const Json& results);
  void fail(const std::exception& error);

  const std::string program;
  const Case& input;
  const porous::Options& options;
  const Ranks ranks;
  const int axis;
  const bool resumes, writes;
  const Wording words;
  /// The case's fluid and solids; see `bare_sample`.
  const Problem sample;
  ResultFolder folder;
  /// Every checkpoint keeps these, and a resumed run starts with those of its checkpoint.
  Json notes = Json::object();
  /// A resumed run records the changes of these.
  NamedValues settings;

 private:
  void check_case();
  void announce(const std::string& summary) const;

  std::vector<std::string> warnings_;
};

/// Returns `measure(study)` on all ranks, or notes its failure in the summary.
template <class Measure>
auto conduct(const std::string& command, const Case& input, const porous::Options& options,
             const Measure& measure) {
  return Ranks(options.distribution.communicator).together([&] {
    Study study(command, input, options);
    try {
      return measure(study);
    } catch (const std::exception& error) {
      study.fail(error);
      throw;
    }
  });
}

Json parameters_in(const Simulation& simulation);

}  // namespace meniscus::detail::studies
