#pragma once

#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/io/detail/images/mask_census.hpp>

namespace meniscus::detail {

/// Selects the pixels of a mask by labels, a threshold, truth or darkness, plane by plane.
class PixelSelection {
 public:
  PixelSelection(MaskOptions options, std::string body);

  void add(const Image& plane, Index width);

  /// Throws InputError if every pixel is selected, or if the labels or the threshold select none.
  void require_both_kinds(const std::filesystem::path& path) const;
  /// Returns the doubt about how the values were understood, if there is any.
  [[nodiscard]] std::string warning(const std::filesystem::path& path) const;
  /// Tells for each pixel, in the order of the file, whether it is selected.
  [[nodiscard]] const std::vector<bool>& pixels() const { return readings_.front().pixels; }

 private:
  /// White is the least of 1, 255 and 65535 that no pixel exceeds, which only the last plane
  /// settles. Until then there is one reading for each white that is still possible.
  struct Reading {
    float white;
    MaskCensus census;
    std::vector<bool> pixels{};
  };

  [[nodiscard]] bool is_by_darkness() const {
    return options_.labels.empty() && !options_.threshold;
  }
  [[nodiscard]] double value_of(const Image& plane, std::size_t pixel) const;
  [[nodiscard]] bool selects(const Image& plane, std::size_t pixel, float white);
  [[nodiscard]] std::string advice() const;

  MaskOptions options_;
  std::string body_;
  std::vector<Reading> readings_;
  std::vector<double> unseen_labels_;
  /// Whether the labels or the threshold count the white of a 1-bit image as 255, and not as 1.
  bool has_white_of_255_;
  bool has_lost_signs_ = false, is_boolean_array_ = false, has_white_for_false_ = false;
};

}  // namespace meniscus::detail
