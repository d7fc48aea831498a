#pragma once

#include <cmath>
#include <map>
#include <meniscus/support/vector.hpp>
#include <string>

namespace meniscus::detail {

enum class Shade {
  black_or_white,
  grey,
  flat_grey,  // like the pixels beside it, which those of a smoothed edge are not
};

/// Counts a mask's values, so that a message can say what each was taken for.
class MaskCensus {
 public:
  /// If `inverted`, the selected pixels are the fluid.
  explicit MaskCensus(bool inverted) : inverted_(inverted) {}

  void count(double value, bool selected, Shade shade);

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
  bool has_flat_grey_ = false;
  double least_ = HUGE_VAL, greatest_ = -HUGE_VAL;
};

}  // namespace meniscus::detail
