#pragma once

#include <cmath>
#include <map>
#include <meniscus/support/vector.hpp>
#include <string>

namespace meniscus::detail {

/// Counts a mask's values, so that a message can say what each was taken for.
class MaskCensus {
 public:
  /// If `inverted`, the selected pixels are the fluid.
  explicit MaskCensus(bool inverted) : inverted_(inverted) {}

  /// `is_grey` says that the pixel is neither black nor white.
  void count(double value, bool selected, bool is_grey);

  /// A drawing's smoothed edges, which have many levels and few pixels, do not count against it.
  [[nodiscard]] bool is_black_and_white() const;
  /// "the values 0 (193 pixels, taken for solid), 85 (831 pixels, taken for fluid)", or of many
  /// values their range.
  [[nodiscard]] std::string text() const;

 private:
  static constexpr std::size_t most_listed = 16;
  [[nodiscard]] bool has_few_values() const { return counts_.size() <= most_listed; }

  bool inverted_;
  std::map<std::pair<double, bool>, Index> counts_;  // by value, and whether it is solid
  Index pixels_ = 0, solid_pixels_ = 0, grey_pixels_ = 0;
  double least_ = HUGE_VAL, greatest_ = -HUGE_VAL;
};

}  // namespace meniscus::detail
