#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "common/channel.hpp"

// Table 1 of Huang, Huang and Li (2026), which the runs are compared against.

namespace meniscus::apps {

struct PaperRow {
  double epsilon, reduced_temperature;
  Orientation orientation;
  /// These are the paper's errors Err in percent, first for the original scheme at each tau and
  /// then for the improved scheme.
  std::array<double, 4> errors;
};

constexpr std::array<double, 2> paper_taus{0.8, 1.5};

constexpr std::array<PaperRow, 6> paper_table{{
    {0, 0.72, Orientation::aligned, {0.123, 0.123, 0.123, 0.123}},
    {0, 0.72, Orientation::oblique, {2.361, 2.373, 0.182, 0.189}},
    {1, 0.65, Orientation::aligned, {5.221, 5.222, 0.415, 0.416}},
    {1, 0.65, Orientation::oblique, {1.734, 1.779, 0.252, 0.233}},
    {2, 0.54, Orientation::aligned, {12.922, 12.923, 0.389, 0.389}},
    {2, 0.54, Orientation::oblique, {8.025, 8.185, 0.398, 0.293}},
}};

/// Returns the reduced temperature that the paper uses with an epsilon, interpolated linearly
/// between the paper's values.
inline double paper_temperature(double epsilon) {
  const PaperRow& from = paper_table[epsilon < 1 ? 0 : 2];
  const PaperRow& to = paper_table[epsilon < 1 ? 2 : 4];
  const double share = std::clamp(epsilon - from.epsilon, 0.0, 1.0);
  return (1 - share) * from.reduced_temperature + share * to.reduced_temperature;
}

/// Returns the paper's error for this case as a fraction, or nothing if the paper lacks the case.
inline std::optional<double> paper_error(const Properties& run, Orientation orientation) {
  if (run.scheme.source == Source::none) return std::nullopt;
  for (const PaperRow& row : paper_table) {
    for (std::size_t t = 0; t < paper_taus.size(); ++t) {
      if (row.orientation == orientation && run.scheme.epsilon == row.epsilon &&
          run.fluid.reduced_temperature == row.reduced_temperature &&
          run.fluid.tau == paper_taus[t]) {
        return row.errors[t + (run.scheme.source == Source::improved ? 2 : 0)] / 100;
      }
    }
  }
  return std::nullopt;
}

}  // namespace meniscus::apps
