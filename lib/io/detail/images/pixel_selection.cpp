#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/io/detail/images/pixel_selection.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

bool is_dark(const Image& plane, std::size_t pixel, float white) {
  const auto share = static_cast<float>(std::clamp(plane.levels[pixel], -1e30, 1e30)) / white;
  return (plane.zero_is_white ? share : 1 - share) * plane.opacity(pixel) > 0.5F;
}

/// Returns the shade of the equal pixels from `first` to just before `end`.
Shade shade_of(const Image& plane, std::size_t first, std::size_t end, std::size_t width,
               float white) {
  const double level = plane.levels[first];
  if (level == 0 || level == white) return Shade::black_or_white;
  for (std::size_t pixel = std::max(first, width); pixel < end; ++pixel) {
    if (pixel % width != 0 && plane.levels[pixel - 1] == level &&
        plane.levels[pixel - width] == level && plane.levels[pixel - width - 1] == level)
      return Shade::flat_grey;
  }
  return Shade::grey;
}

/// Tells whether a pixel has a label. A single-precision file stores a label such as 0.1 rounded,
/// so a label that is not an integer also matches its value as a float.
bool has_label(double value, double label) {
  return value == label || (label != std::floor(label) && value == static_cast<float>(label));
}

/// A segmented scan has long runs of equal pixels, each of which is judged once.
std::size_t end_of_run(const Image& plane, std::size_t first) {
  std::size_t end = first + 1;
  while (end < plane.levels.size() && plane.levels[end] == plane.levels[first] &&
         plane.opacity(end) == plane.opacity(first) &&
         (plane.indices.empty() || plane.indices[end] == plane.indices[first]))
    ++end;
  return end;
}

}  // namespace

PixelSelection::PixelSelection(MaskOptions options, std::string body)
    : options_(std::move(options)),
      body_(std::move(body)),
      unseen_labels_(options_.labels),
      has_white_of_255_(options_.threshold > 1.0 ||
                        std::count(options_.labels.begin(), options_.labels.end(), 255) > 0) {
  for (const float white : {1.0F, 255.0F, 65535.0F}) {
    readings_.push_back({white, MaskCensus(body_, options_.invert)});
    if (!is_by_darkness()) break;
  }
}

double PixelSelection::value_of(const Image& plane, std::size_t pixel) const {
  if (!plane.level_of_false || has_white_of_255_) return plane.value(pixel);
  return plane.value(pixel) == *plane.level_of_false ? 0 : 1;
}

bool PixelSelection::selects(const Image& plane, std::size_t pixel, float white) {
  if (is_by_darkness())
    return plane.is_boolean_array ? value_of(plane, pixel) == 1 : is_dark(plane, pixel, white);
  if (plane.opacity(pixel) <= 0.5F) return false;
  const double value = value_of(plane, pixel);
  if (options_.threshold) return value < *options_.threshold;
  const auto matches = [&](double label) { return has_label(value, label); };
  unseen_labels_.erase(std::remove_if(unseen_labels_.begin(), unseen_labels_.end(), matches),
                       unseen_labels_.end());
  return std::any_of(options_.labels.begin(), options_.labels.end(), matches);
}

void PixelSelection::add(const Image& plane, Index width) {
  has_lost_signs_ = has_lost_signs_ || plane.has_lost_signs;
  is_boolean_array_ = plane.is_boolean_array;
  has_white_for_false_ = plane.level_of_false == 255.0;
  if (readings_.size() > 1) {
    const double lightest = *std::max_element(plane.levels.begin(), plane.levels.end());
    while (readings_.size() > 1 && lightest > readings_.front().white)
      readings_.erase(readings_.begin());
  }
  for (std::size_t first = 0, end = 0; first < plane.levels.size(); first = end) {
    end = end_of_run(plane, first);
    for (Reading& reading : readings_) {
      const bool selected = selects(plane, first, reading.white);
      reading.pixels.insert(reading.pixels.end(), end - first, selected);
      if (plane.opacity(first) <= 0.5F) continue;
      const Shade shade = is_by_darkness() ? shade_of(plane, first, end, width, reading.white)
                                           : Shade::black_or_white;
      reading.census.count(value_of(plane, first), selected, shade,
                           static_cast<Index>(end - first));
    }
  }
}

std::string PixelSelection::advice() const {
  return "give labels = [...] or a threshold, to say which are " + body_;
}

void PixelSelection::require_both_kinds(const std::filesystem::path& path) const {
  const auto has = [&](bool kind) {
    return std::find(pixels().begin(), pixels().end(), kind) != pixels().end();
  };
  if (has(false) && has(true)) return;
  if (is_by_darkness() && is_boolean_array_) {
    throw InputError(
        fmt::format("every pixel of {} is {}: save an array that is True in the {} alone",
                    path.string(), has(true) ? "True" : "False", body_));
  }
  if (has(false) && is_by_darkness()) return;
  const std::string values = readings_.front().census.text();
  if (is_by_darkness()) {
    throw InputError(fmt::format(
        "every pixel of {} is dark. It has {}: {}, or give the {} the level 1, 255 or 65535",
        path.string(), values, advice(), body_ == "solid" ? "fluid" : "rest"));
  }
  throw InputError(fmt::format("{} {} pixel of {}. It has {}: choose among those",
                               options_.threshold ? "the threshold selects" : "the labels select",
                               has(true) ? "every" : "no", path.string(), values));
}

std::string PixelSelection::warning(const std::filesystem::path& path) const {
  const MaskCensus& census = readings_.front().census;
  if (has_lost_signs_) {
    return fmt::format(
        "the checkpoint's run read the negative values of {} as light, and continues with that "
        "solid: start anew to have them read as dark",
        path.string());
  }
  if (has_white_for_false_ && has_white_of_255_ && !options_.threshold) {
    return fmt::format(
        "{} is a Boolean array whose white, the label 255, is False: give labels = [1] for True, "
        "or labels = [0] for False",
        path.string());
  }
  if (!unseen_labels_.empty()) {
    return fmt::format("no pixel of {} has the label {}. It has {}: check the labels",
                       path.string(), fmt::join(unseen_labels_, " or "), census.text());
  }
  if (census.is_black_and_white()) return "";
  return fmt::format("{} is not black and white, and was cut at half of white. It has {}: {}",
                     path.string(), census.text(), advice());
}

}  // namespace meniscus::detail
