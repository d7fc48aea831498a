#pragma once

#include <filesystem>
#include <meniscus/domain/shape.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus {

enum class SampleType { uint8, int8, uint16, int16, uint32, int32, float32, float64 };

/// Which pixels make a mask's shape. Without `labels` or a `threshold`, the dark ones do.
struct MaskOptions {
  /// The values that belong to the shape. Those of an image with a palette are its indices.
  std::vector<double> labels;
  /// The values below this belong to it.
  std::optional<double> threshold;
  /// Of a raw file. Default: uint8, or int8 if a label is negative.
  std::optional<SampleType> dtype;
  bool big_endian = false;
  /// The shape is all the other pixels.
  bool invert = false;
};

struct Mask {
  Shape shape;
  /// Empty, unless the file may not have been read as it was meant. Show it to the user.
  std::string warning;
};

/// An image with one pixel a node, as a shape. The top row is the largest y, and a volume has a
/// page for each z from 0. The file is a PNG, a TIFF, or raw data; its white may be 1, 255 or
/// 65535, and what is transparent is never selected. Throws InputError, before reading any pixel,
/// unless it has the domain's `size`.
Mask read_mask_as(const std::filesystem::path& path, const std::vector<Index>& size,
                  const MaskOptions& options);

/// The same for an image in black and white: the shape of its dark pixels.
Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size);

}  // namespace meniscus
