#pragma once

#include <cmath>
#include <filesystem>
#include <functional>
#include <meniscus/io/mask.hpp>
#include <meniscus/model/names.hpp>
#include <meniscus/support/vector.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The pixels of one plane of a mask, from the top row down.
struct Image {
  /// Returns the value that labels and thresholds are compared with: the palette index if there is
  /// one, and otherwise the grey level. The luminance of a colour is rounded to an integer.
  [[nodiscard]] double value(std::size_t pixel) const {
    if (!indices.empty()) return indices[pixel];
    return opacities.empty() ? levels[pixel] : std::round(levels[pixel]);
  }
  [[nodiscard]] float opacity(std::size_t pixel) const {
    return opacities.empty() ? 1 : opacities[pixel];
  }

  /// The grey level of each pixel, on the file's own scale, where white may be 1, 255 or 65535.
  std::vector<double> levels;
  /// The opacity of each pixel, from 0 to 1. It is empty unless the file was read as a colour
  /// image.
  std::vector<float> opacities;
  /// The palette index of each pixel. It is empty if the file has no palette.
  std::vector<double> indices;
  bool zero_is_white = false;
  /// Whether a negative sample was read as an unsigned number; see read_any_mask.
  bool has_lost_signs = false;
};

Names<SampleType> sample_type_names();

enum class SampleKind { unsigned_integer, signed_integer, floating };
using SampleReader = double (*)(const unsigned char*);
/// Returns a function that decodes one sample in this machine's byte order, or null if samples of
/// this size and kind are not supported.
SampleReader sample_reader(Index bytes, SampleKind kind);

inline float luminance(float red, float green, float blue) {
  return green + 0.2126F * (red - green) + 0.0722F * (blue - green);
}

/// A function that receives the planes of a mask one at a time, starting at z = 0, so that the
/// pixel values of a whole volume are never in memory at once.
using PlaneVisitor = std::function<void(const Image&)>;

// Each reader throws InputError if the file is damaged or does not have the given size. The size is
// checked before any pixel is read.
Image read_png(const std::filesystem::path& path, const Coordinates& size);
void read_tiff(const std::filesystem::path& path, const Coordinates& size, bool signs_ignored,
               const PlaneVisitor& visit);
void read_raw(const std::filesystem::path& path, const Coordinates& size, SampleType type,
              bool big_endian, const PlaneVisitor& visit);

/// Throws an InputError that names the file's format, if it is recognised as one that cannot be
/// used as a mask, such as JPEG or STL. Otherwise it does nothing.
void refuse_foreign_format(const std::filesystem::path& path);

/// Formats a size for a message, as "3 x 4", or "3 x 4 x 5" for a volume.
std::string sides_of(const Coordinates& size);
void require_image_size(const std::filesystem::path& path, const Coordinates& found,
                        const Coordinates& wanted);
[[noreturn]] void throw_unreadable_image(const std::filesystem::path& path,
                                         const std::string& reason);

}  // namespace meniscus::detail
