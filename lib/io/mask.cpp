#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/io/detail/images/mask_census.hpp>
#include <meniscus/io/detail/images/mask_reading.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using namespace detail;

constexpr const char* choose_values = "give labels = [...] or a threshold, to say which are solid";

struct MaskFile {
  void read_planes(const PlaneVisitor& visit) const {
    const std::string start = read_bytes(path, 4);
    const bool is_png = start == "\x89PNG";
    bool is_tiff = false;
    for (const char* mark : {"II*\0", "MM\0*", "II+\0", "MM\0+"})
      is_tiff = is_tiff || start == std::string(mark, 4);
    if ((is_png || is_tiff) && (options.dtype || options.big_endian)) {
      throw InputError(fmt::format(
          "{} is a {}, whose header states how its pixels are stored: remove {}", path.string(),
          is_png ? "PNG" : "TIFF", options.dtype ? "dtype" : "byte_order"));
    }
    if (is_png) return visit(read_png(path, size));
    if (is_tiff) return read_tiff(path, size, signs_ignored, visit);
    const std::string extension = folded(path.extension().string());
    if (extension == ".png" || extension == ".tif" || extension == ".tiff") {
      refuse_foreign_format(path);
      throw_unreadable_image(path, "its contents do not match its file extension");
    }
    const bool has_negative_label = std::any_of(options.labels.begin(), options.labels.end(),
                                                [](double label) { return label < 0; });
    read_raw(path, size,
             options.dtype.value_or(has_negative_label ? SampleType::int8 : SampleType::uint8),
             options.big_endian, visit);
  }

  const std::filesystem::path& path;
  Coordinates size;
  const MaskOptions& options;
  bool signs_ignored;
};

/// Infers the level that stands for white (1, 255 or 65535) from the lightest pixel of the file.
float white_of(const MaskFile& file) {
  double lightest = 0;
  file.read_planes([&](const Image& plane) {
    lightest = std::max(lightest, *std::max_element(plane.levels.begin(), plane.levels.end()));
  });
  if (lightest > 255) return 65535;
  return lightest <= 1 ? 1 : 255;
}

bool is_dark(const Image& plane, std::size_t pixel, float white) {
  const float share = static_cast<float>(plane.levels[pixel]) / white;
  return (plane.zero_is_white ? share : 1 - share) * plane.opacity(pixel) > 0.5F;
}

Shade shade_of(const Image& plane, std::size_t pixel, std::size_t width, float white) {
  const double level = plane.levels[pixel];
  if (level == 0 || level == white) return Shade::black_or_white;
  if (pixel < width || pixel % width == 0) return Shade::grey;
  const bool is_flat = plane.levels[pixel - 1] == level && plane.levels[pixel - width] == level &&
                       plane.levels[pixel - width - 1] == level;
  return is_flat ? Shade::flat_grey : Shade::grey;
}

/// Tells whether a pixel has a label. A single-precision file stores a label such as 0.1 rounded,
/// so a label that is not an integer also matches its value as a float.
bool has_label(double value, double label) {
  return value == label || (label != std::floor(label) && value == static_cast<float>(label));
}

void check_mask_options(const MaskOptions& options) {
  if (!options.labels.empty() && options.threshold)
    throw InputError("a mask has labels and a threshold: give one of them");
  for (const double label : options.labels) require_finite(label, "a mask's label");
  require_finite(options.threshold.value_or(0), "a mask's threshold");
}

struct Selection {
  std::vector<bool> pixels;
  MaskCensus census;
  std::vector<double> unseen_labels;
  bool has_lost_signs = false;
};

Selection select_pixels(const MaskFile& file) {
  const MaskOptions& options = file.options;
  const bool by_darkness = options.labels.empty() && !options.threshold;
  const float white = by_darkness ? white_of(file) : 0;
  Selection selection{{}, MaskCensus(options.invert), options.labels};
  std::vector<double>& unseen = selection.unseen_labels;
  const auto is_selected = [&](const Image& plane, std::size_t i) {
    if (by_darkness) return is_dark(plane, i, white);
    if (plane.opacity(i) <= 0.5F) return false;
    if (options.threshold) return plane.value(i) < *options.threshold;
    const auto matches = [&](double label) { return has_label(plane.value(i), label); };
    unseen.erase(std::remove_if(unseen.begin(), unseen.end(), matches), unseen.end());
    return std::any_of(options.labels.begin(), options.labels.end(), matches);
  };
  selection.pixels.reserve(file.size[0] * file.size[1] * file.size[2]);
  file.read_planes([&](const Image& plane) {
    selection.has_lost_signs = selection.has_lost_signs || plane.has_lost_signs;
    for (std::size_t i = 0; i < plane.levels.size(); ++i) {
      const bool selected = is_selected(plane, i);
      selection.pixels.push_back(selected);
      if (plane.opacity(i) <= 0.5F) continue;
      selection.census.count(
          plane.value(i), selected,
          by_darkness ? shade_of(plane, i, file.size[0], white) : Shade::black_or_white);
    }
  });
  return selection;
}

void require_both_kinds(const MaskFile& file, const Selection& selection) {
  const auto has = [&](bool kind) {
    return std::find(selection.pixels.begin(), selection.pixels.end(), kind) !=
           selection.pixels.end();
  };
  const MaskOptions& options = file.options;
  const bool by_darkness = options.labels.empty() && !options.threshold;
  if (has(false) && (by_darkness || has(true))) return;
  // A file of another format may have been read as raw data because its size matched by chance.
  refuse_foreign_format(file.path);
  if (by_darkness) {
    throw InputError(fmt::format(
        "every pixel of {} is dark. It has {}: {}, or give the fluid the level 1, 255 or 65535",
        file.path.string(), selection.census.text(), choose_values));
  }
  throw InputError(fmt::format("{} {} pixel of {}. It has {}: choose among those",
                               options.threshold ? "the threshold selects" : "the labels select",
                               has(true) ? "every" : "no", file.path.string(),
                               selection.census.text()));
}

std::string warning_about(const MaskFile& file, const Selection& selection) {
  const std::string name = file.path.string();
  if (selection.has_lost_signs) {
    return fmt::format(
        "the checkpoint's run read the negative values of {} as light, and continues with that "
        "solid: start anew to have them read as dark",
        name);
  }
  if (!selection.unseen_labels.empty()) {
    return fmt::format("no pixel of {} has the label {}. It has {}: check the labels", name,
                       fmt::join(selection.unseen_labels, " or "), selection.census.text());
  }
  if (selection.census.is_black_and_white()) return "";
  return fmt::format("{} is not black and white, and was cut at half of white. It has {}: {}", name,
                     selection.census.text(), choose_values);
}

}  // namespace

Mask detail::read_any_mask(const std::filesystem::path& path, const std::vector<Index>& size,
                           const MaskOptions& options, bool signs_ignored) {
  check_mask_options(options);
  const MaskFile file{path, Grid(Domain{size}).size(), options,
                      signs_ignored && options.labels.empty() && !options.threshold};
  Selection selection = select_pixels(file);
  require_both_kinds(file, selection);
  const std::string warning = warning_about(file, selection);
  const Shape shape{PixelDistance{
      std::make_shared<const std::vector<bool>>(std::move(selection.pixels)), file.size}};
  return {options.invert ? outside_of(shape) : shape, warning};
}

Mask read_mask_as(const std::filesystem::path& path, const std::vector<Index>& size,
                  const MaskOptions& options) {
  return read_any_mask(path, size, options, false);
}

Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size) {
  return read_mask_as(path, size, {}).shape;
}

}  // namespace meniscus
