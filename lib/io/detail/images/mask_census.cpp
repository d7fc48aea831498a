#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/io/detail/images/mask_census.hpp>
#include <vector>

namespace meniscus::detail {

void MaskCensus::count(double value, bool selected, Shade shade, Index pixels) {
  const bool is_of_body = selected != inverted_;
  if (has_few_values()) counts_[{value, is_of_body}] += pixels;
  pixels_ += pixels;
  if (is_of_body) body_pixels_ += pixels;
  if (shade != Shade::black_or_white) grey_pixels_ += pixels;
  if (shade == Shade::flat_grey) has_flat_grey_ = true;
  least_ = std::min(least_, value);
  greatest_ = std::max(greatest_, value);
}

bool MaskCensus::is_black_and_white() const {
  return has_few_values() ? grey_pixels_ == 0 : !has_flat_grey_ && 4 * grey_pixels_ < pixels_;
}

std::string MaskCensus::text() const {
  if (pixels_ == 0) return "only transparent pixels";
  const std::string rest = body_ == "solid" ? "fluid" : "the rest";
  if (!has_few_values()) {
    return fmt::format("values from {:.10g} to {:.10g} ({} pixels taken for {}, {} for {})", least_,
                       greatest_, body_pixels_, body_, pixels_ - body_pixels_, rest);
  }
  std::vector<std::string> entries;
  entries.reserve(counts_.size());
  for (const auto& [kind, count] : counts_) {
    entries.push_back(fmt::format("{:.10g} ({} pixel{}, taken for {})", kind.first, count,
                                  count == 1 ? "" : "s", kind.second ? body_ : rest));
  }
  return fmt::format("the value{} {}", entries.size() == 1 ? "" : "s", fmt::join(entries, ", "));
}

}  // namespace meniscus::detail
