#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/io/detail/images/mask_census.hpp>
#include <vector>

namespace meniscus::detail {

void MaskCensus::count(double value, bool selected, Shade shade) {
  const bool solid = selected != inverted_;
  if (has_few_values()) ++counts_[{value, solid}];
  ++pixels_;
  if (solid) ++solid_pixels_;
  if (shade != Shade::black_or_white) ++grey_pixels_;
  if (shade == Shade::flat_grey) has_flat_grey_ = true;
  least_ = std::min(least_, value);
  greatest_ = std::max(greatest_, value);
}

bool MaskCensus::is_black_and_white() const {
  return has_few_values() ? grey_pixels_ == 0 : !has_flat_grey_ && 4 * grey_pixels_ < pixels_;
}

std::string MaskCensus::text() const {
  if (pixels_ == 0) return "only transparent pixels";
  if (!has_few_values()) {
    return fmt::format("values from {:.10g} to {:.10g} ({} pixels taken for solid, {} for fluid)",
                       least_, greatest_, solid_pixels_, pixels_ - solid_pixels_);
  }
  std::vector<std::string> entries;
  entries.reserve(counts_.size());
  for (const auto& [kind, count] : counts_) {
    entries.push_back(fmt::format("{:.10g} ({} pixel{}, taken for {})", kind.first, count,
                                  count == 1 ? "" : "s", kind.second ? "solid" : "fluid"));
  }
  return fmt::format("the value{} {}", entries.size() == 1 ? "" : "s", fmt::join(entries, ", "));
}

}  // namespace meniscus::detail
