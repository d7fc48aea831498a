#pragma once

#include <filesystem>
#include <meniscus/domain/shape.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus {

/// The numeric type of the values in a raw file, which has no header to state it.
enum class SampleType { uint8, int8, uint16, int16, uint32, int32, float32, float64 };

/// Selects the pixels of an image that form the shape of a mask. Give at most one of `labels` and
/// `threshold`. With neither, the pixels that are darker than half of white are selected.
struct MaskOptions {
  /// Selects the pixels that have one of these values, as in a segmented scan. In an image with a
  /// palette, the value of a pixel is its palette index.
  std::vector<double> labels;
  /// Selects the pixels whose value is below this threshold.
  std::optional<double> threshold;
  /// The type of the values in a raw file. It must not be given for a PNG or a TIFF. Default:
  /// uint8, or int8 if a label is negative.
  std::optional<SampleType> dtype;
  /// Whether a raw file stores the most significant byte first. It must be false for a PNG or TIFF.
  bool big_endian = false;
  /// Whether the shape consists of all the pixels that are not selected.
  bool invert = false;
};

/// The result of reading a mask, which is an image that marks a region of the grid.
struct Mask {
  /// The region. Its surface lies halfway between the nodes inside it and those outside it.
  Shape shape;
  /// Normally empty. Otherwise it explains why the file may not have been interpreted as intended,
  /// for example because a label does not occur in it. Show it to the user.
  std::string warning;
};

/// Reads an image that has one pixel per node, and turns the selected pixels into a shape.
///
/// The top row of the image is the largest y. A three-dimensional mask has one page for each z,
/// starting at z = 0. White may be stored as 1, 255 or 65535. A transparent pixel is never
/// selected.
/// @param path A PNG, a TIFF, or a raw file without a header.
/// @param size The number of nodes along each axis, as in Domain::size.
/// @param options The rule that selects the pixels, and the format of a raw file.
/// @return The shape, and possibly a warning.
/// @throws InputError if `size` or `options` is invalid; if the file is missing, damaged or in an
///   unsupported format; if its size differs from `size`, which is checked before any pixel is
///   read; if every pixel is selected; or if the labels or the threshold select no pixel.
Mask read_mask_as(const std::filesystem::path& path, const std::vector<Index>& size,
                  const MaskOptions& options);

/// Reads a black-and-white image that has one pixel per node. This is `read_mask_as` with the
/// default options, except that any warning is discarded.
/// @param path A PNG, a TIFF, or a raw file with one byte per node and no header.
/// @param size The number of nodes along each axis, as in Domain::size.
/// @return The shape formed by the dark pixels.
/// @throws InputError if `size` is invalid; if the file is missing, damaged or in an unsupported
///   format; if its size differs from `size`; or if every pixel is dark.
Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size);

}  // namespace meniscus
