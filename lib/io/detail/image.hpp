#pragma once

#include <filesystem>
#include <functional>
#include <meniscus/support/vector.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The pixels of one plane of a mask, from the top row down.
struct Image {
  /// As the file has them, whatever its white is.
  std::vector<float> levels;
  /// From 0 to 1; empty if all are opaque.
  std::vector<float> opacities;
  bool zero_is_white = false;
};

inline float luminance(float red, float green, float blue) {
  return green + 0.2126F * (red - green) + 0.0722F * (blue - green);
}

/// Gets the planes one at a time, from z = 0, so that a volume is never held as a whole.
using PlaneVisitor = std::function<void(const Image&)>;

// Each throws InputError if the file is damaged, or, before it reads a pixel, has another size.
Image read_png(const std::filesystem::path& path, const Coordinates& size);
void read_tiff(const std::filesystem::path& path, const Coordinates& size,
               const PlaneVisitor& visit);

/// "3 x 4", or for a volume "3 x 4 x 5"
std::string sides_of(const Coordinates& size);
void require_image_size(const std::filesystem::path& path, const Coordinates& found,
                        const Coordinates& wanted);
[[noreturn]] void throw_unreadable_image(const std::filesystem::path& path,
                                         const std::string& reason);

}  // namespace meniscus::detail
