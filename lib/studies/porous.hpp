#pragma once

#include <filesystem>
#include <functional>
#include <meniscus/case/run.hpp>
#include <optional>
#include <string>
#include <vector>

// The flow properties of the solids of a case, as docs/porous.md describes them. Options and
// results are in the units of the case. Each function needs a `Runtime`, and all ranks must call
// it. A message names an option by the flag of meniscus-porous, as --min-pressure for min_pressure.

namespace meniscus::porous {

/// What every study takes. `on_start` is called for each of its simulations.
struct Options : RunOptions {
  /// The direction of the flow: 0, 1 or 2 for x, y or z.
  int axis = 0;
  /// The result folder. Without one nothing is written, and the study cannot be resumed.
  std::filesystem::path out;
  /// Is given a line of text for each result, as soon as that is known.
  std::function<void(const std::string&)> on_result;
  /// Is told what the study is working on, and the share of it that is done, if that is known.
  std::function<void(const std::string&, std::optional<double>)> on_status;
  /// The caller's names and values of the options that it has set. All ranks must agree on them,
  /// and a resumed study lists their changes in its summary.
  NamedValues settings;
};

struct PermeabilityOptions : Options {
  /// A result is steady when it has changed by less than this share in a quarter of the steps.
  double tolerance = 1e-4;
  /// The intervals that the acceleration remembers. 0 turns it off.
  Index history = 8;
};

struct CapillaryPressureOptions : Options {
  /// The drainage has `points` pressures at equal ratios, by default in a range that suits the
  /// pores.
  std::optional<double> min_pressure, max_pressure;
  Index points = 30;
  /// Rising pressures, in place of those three.
  std::vector<double> pressures;
  /// The imbibition retraces the drainage, and then takes so many equal steps towards 0. Default:
  /// 4, or 0 if the first pressure is given.
  std::optional<Index> extra_points;
  bool drainage_only = false;
  /// The change of the saturation in a capillary time that counts as rest.
  double tolerance = 1e-3;
  /// Default: the gas if the solids' mean contact angle is above 90 degrees.
  std::optional<Phase> wetting_phase;
};

struct RelativePermeabilityOptions : PermeabilityOptions {
  /// The liquid's shares of the connected pores, from which the points start.
  std::vector<double> saturations{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
  /// That of the liquid alone in the pores. Default: 1e-3, or less if the gas would be fast.
  std::optional<double> capillary_number;
  std::optional<Phase> wetting_phase;
};

/// What every study returns. If it was stopped early, it lacks the results that were still to come.
struct Result : RunResult {
  /// A JSON object with all of the study's results, as summary.json has them.
  std::string summary;
  double porosity = 0;
};

struct Permeability : Result {
  /// This counts only the pores on a path across the sample. Without any, the permeability is 0.
  double connected_porosity = 0;
  std::optional<double> permeability;
  /// The share of the pressure drop that lies in throats under three nodes wide.
  double narrow_throat_share = 0;
};

struct CapillaryPressure : Result {
  struct Point {
    /// The saturation is always the liquid's.
    double capillary_pressure, saturation;
    bool imbibition, steady;
    Index step;
  };
  std::vector<Point> points;
};

struct RelativePermeability : Result {
  struct Point {
    /// The liquid's saturation, and the relative permeability of each phase.
    double saturation, liquid, gas;
    /// A phase without a path of its own flows only by evaporating and condensing.
    bool liquid_connected, gas_connected, steady;
    Index step;
  };
  std::optional<double> permeability;
  std::vector<Point> points;
};

/// Drives one phase through the solids of a case, and returns their porosity and permeability.
/// @param input The case. Its `steps` are the most to take, and 0 stands for ten million.
/// @param options The axis, the result folder, the ranks, and functions to call on the way.
/// @throws InputError, before any file is changed, if the case or an option cannot be used.
/// @throws RunError if the flow does not become steady in its steps, or a file cannot be written.
Permeability permeability(const Case& input, const PermeabilityOptions& options = {});

/// Drains the solids of a case against a porous plate, and lets them imbibe again.
/// @param input The case. Its `steps` are the most to take at each pressure.
/// @param options As for `permeability`, which also tells what is thrown, and the pressures.
CapillaryPressure capillary_pressure(const Case& input,
                                     const CapillaryPressureOptions& options = {});

/// Drives liquid and vapour together through the solids of a case, at each of several saturations.
/// @param input The case. Its `steps` are the most to take at each saturation.
/// @param options As for `permeability`, which also tells what is thrown, and the saturations.
RelativePermeability relative_permeability(const Case& input,
                                           const RelativePermeabilityOptions& options = {});

}  // namespace meniscus::porous
