#pragma once

#include <cmath>
#include <map>
#include <meniscus/support/vector.hpp>
#include <string>

namespace meniscus::detail {

enum class Shade {
  black_or_white,
  grey,
  flat_grey,  // the same grey as its neighbours, so not part of an anti-aliased edge
};

/// Counts the pixel values of a mask, so that a message can say which became solid and which fluid.
class MaskCensus {
 public:
  /// `body` is what the mask stands for: "solid", "liquid" or "gas". If `inverted`, that is the
  /// pixels which are not selected.
  MaskCensus(std::string body, bool inverted) : body_(std::move(body)), inverted_(inverted) {}

  void count(double value, bool selected, Shade shade, Index pixels);

  /// Tells whether the image is black and white. Anti-aliased edges are allowed, and are recognised
  /// by having many grey levels on few pixels.
  [[nodiscard]] bool is_black_and_white() const;
  /// Describes the values for a message, as in "the values 0 (193 pixels, taken for solid), 85 (831
  /// pixels, taken for fluid)". If there are many different values, it gives only their range.
  [[nodiscard]] std::string text() const;

 private:
  static constexpr std::size_t most_listed = 16;
  [[nodiscard]] bool has_few_values() const { return counts_.size() <= most_listed; }

  std::string body_;
  bool inverted_;
  std::map<std::pair<double, bool>, Index> counts_;  // by value, and whether it is of the body
  Index pixels_ = 0, body_pixels_ = 0, grey_pixels_ = 0;
  bool has_flat_grey_ = false;
  double least_ = HUGE_VAL, greatest_ = -HUGE_VAL;
};

}  // namespace meniscus::detail
