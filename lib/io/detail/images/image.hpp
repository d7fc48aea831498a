#pragma once

#include <cmath>
#include <filesystem>
#include <functional>
#include <meniscus/io/mask.hpp>
#include <meniscus/support/vector.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The pixels of one plane of a mask, from the top row down.
struct Image {
  /// What labels and thresholds refer to.
  [[nodiscard]] double value(std::size_t pixel) const {
    if (!indices.empty()) return indices[pixel];
    return opacities.empty() ? levels[pixel] : std::round(levels[pixel]);  // which is a luminance
  }
  [[nodiscard]] float opacity(std::size_t pixel) const {
    return opacities.empty() ? 1 : opacities[pixel];
  }

  /// As the file has them, whatever its white is.
  std::vector<double> levels;
  /// From 0 to 1; empty unless the file was read as one of colours.
  std::vector<float> opacities;
  /// Into the file's palette; empty if it has none.
  std::vector<double> indices;
  bool zero_is_white = false;
  /// A negative sample was read as an unsigned one.
  bool has_lost_signs = false;
};

enum class SampleKind { unsigned_integer, signed_integer, floating };
using SampleReader = double (*)(const unsigned char*);
/// For samples in this machine's byte order; null if there are none of this size and kind.
SampleReader sample_reader(Index bytes, SampleKind kind);

inline float luminance(float red, float green, float blue) {
  return green + 0.2126F * (red - green) + 0.0722F * (blue - green);
}

/// Gets the planes one at a time, from z = 0, so that a volume is never held as a whole.
using PlaneVisitor = std::function<void(const Image&)>;

// Each throws InputError if the file is damaged, or, before it reads a pixel, has another size.
Image read_png(const std::filesystem::path& path, const Coordinates& size);
void read_tiff(const std::filesystem::path& path, const Coordinates& size, bool signs_ignored,
               const PlaneVisitor& visit);
void read_raw(const std::filesystem::path& path, const Coordinates& size, SampleType type,
              bool big_endian, const PlaneVisitor& visit);

/// Throws an InputError that names the format, if the file is of a known one that is no mask.
void refuse_foreign_format(const std::filesystem::path& path);

/// "3 x 4", or for a volume "3 x 4 x 5"
std::string sides_of(const Coordinates& size);
void require_image_size(const std::filesystem::path& path, const Coordinates& found,
                        const Coordinates& wanted);
[[noreturn]] void throw_unreadable_image(const std::filesystem::path& path,
                                         const std::string& reason);

}  // namespace meniscus::detail
