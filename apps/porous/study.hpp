#pragma once

#include "common/commands/case_flags.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {

/// What the three commands share: their flags, the case, and the notes from which they resume.
class Study {
 public:
  Study(const std::string& command, const std::string& description, bool needs_fluid = true);

  /// Parses the arguments, reads the case, starts the back end, and calls `body`.
  int run(int argc, char** argv, const std::function<ExitStatus()>& body);

  App& app() { return app_; }
  [[nodiscard]] const StopRequest& stop() const { return stop_; }
  [[nodiscard]] const Case& input() const { return input_; }
  [[nodiscard]] int axis() const { return axis_; }
  [[nodiscard]] char axis_name() const { return "xyz"[axis_]; }
  /// Returns the case's sample; see `bare_sample`.
  [[nodiscard]] const Problem& sample() const { return sample_; }

  /// Every checkpoint keeps these, and a resumed run starts with those of its checkpoint.
  Json& notes() { return notes_; }
  /// Keeps a setting in the notes. Throws InputError if a resumed run began with another value.
  void fix_setting(const std::string& name, const Json& value);

  /// Returns the settings whose changes a resumed run records.
  [[nodiscard]] Settings settings() const;

  /// Converts the members of a summary or a point from lattice units to those of the case.
  [[nodiscard]] Json in_case_units(Json results) const;
  [[nodiscard]] HistoryRow in_case_units(HistoryRow row) const;
  [[nodiscard]] std::string text_of(double value, Quantity quantity, int digits) const {
    return amount(value, quantity, input_.problem, digits);
  }

  /// Returns the first members of a summary.
  [[nodiscard]] Json summary() const;
  static constexpr const char* curve_file = "curve.csv";
  /// Writes the members of the points that are numbers or flags to `curve_file`. A resumed run
  /// must call it too, since a killed one may have left the file ahead of its checkpoint or behind.
  void write_curve(const Json& points);
  /// Says that no path crosses the sample, and what to check. `joins_ends` tells whether the
  /// measurement keeps a periodic axis periodic.
  [[nodiscard]] std::string no_path_text(bool joins_ends = true) const;

 private:
  void start();

  std::string command_;
  App app_;
  CaseFlags given_;
  StopRequest stop_;
  Stopwatch clock_;
  int axis_ = 0;
  Case input_;
  Problem sample_;
  Json notes_ = Json::object();
};

}  // namespace meniscus::apps
