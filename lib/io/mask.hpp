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
/// `threshold`. With neither, True is selected in a Boolean array, and in any other image the
/// pixels that are darker than half of white. The image is first cropped, then resampled to the
/// grid, then mirrored, and then padded.
struct MaskOptions {
  /// Selects the pixels that have one of these values, as in a segmented scan. In an image with a
  /// palette, the value of a pixel is its palette index. True is 1.
  std::vector<double> labels;
  /// Selects the pixels whose value is below this threshold.
  std::optional<double> threshold;
  /// The type of the values in a raw file. It must not be given for another format. Default:
  /// uint8, or int8 if a label is negative.
  std::optional<SampleType> dtype;
  /// Whether a raw file stores the most significant byte first. It must be false for any other.
  bool big_endian = false;
  /// Whether the shape consists of all the pixels that are not selected.
  bool invert = false;
  /// The columns, rows and slices of a raw file, or of a text file that only lists its values.
  /// Default: the size of the domain, if the image is not cropped, resampled, mirrored or padded.
  std::vector<Index> file_size{};
  /// The dataset to read from an HDF5 file. Default: its only one with two or three axes.
  std::string dataset{};
  /// Whether the first row of the file is the largest y, as in a picture, rather than y = 0.
  bool first_row_is_top = true;
  /// The first column, row and slice to keep, counted from 0 in the order of the file.
  Coordinates crop_start{};
  /// The numbers of columns, rows and slices to keep. An entry of 0 keeps all that remain.
  Coordinates crop_size{};
  /// Whether to append the mirror image along x, y and z, which makes a sample periodic.
  std::array<bool, 3> mirror{};
  /// The number of layers to add at both ends of each axis. They are never part of the shape.
  Coordinates pad{};
  /// The number of bytes before the values of a raw file. It must be 0 for any other.
  Index header_bytes = 0;
  /// The sides of a voxel along x, y and z, or one length for all. They are in metres if `spacing`
  /// is given, and otherwise in node spacings. Default: what the file states, or else one spacing.
  std::vector<double> voxel_size{};
  /// The distance between two nodes in metres, as in Units::spacing. Without it, only the ratios of
  /// the sides that a file states count, and the shortest side is one spacing.
  std::optional<double> spacing{};
};

/// The result of reading a mask, which is an image that marks a region of the grid.
struct Mask {
  /// The region. Its surface lies halfway between the nodes inside it and those outside it.
  Shape shape;
  /// Normally empty. Otherwise it explains why the file may not have been interpreted as intended,
  /// for example because a label does not occur in it. Show it to the user.
  std::string warning;
};

/// Reads an image, and turns the selected pixels into a shape.
///
/// Columns run along x, and slices along z from z = 0. By default the first row is the largest y.
/// White may be stored as 1, 255 or 65535. A transparent pixel is never selected.
/// @param path A PNG, TIFF, BMP, NumPy .npy or HDF5 file, a text table of integers, a folder of
///   numbered slices, or a raw file. The extension says which; see docs/images.md.
/// @param size The number of nodes along each axis, as in Domain::size.
/// @param options The rule that selects the pixels, and how the file is stored and laid out.
/// @return The shape, and possibly a warning.
/// @throws InputError if `size` or `options` is invalid; if the file is missing, damaged or in an
///   unsupported format; if the mask's size differs from `size`, which is checked before any pixel
///   is read; if the voxel size that the file states contradicts the spacing; if every pixel is
///   selected; or if the labels or the threshold select no pixel.
Mask read_mask_as(const std::filesystem::path& path, const std::vector<Index>& size,
                  const MaskOptions& options);

/// Finds the size of the grid that an image fills, after it is cropped, resampled, mirrored and
/// padded.
/// @param path The image, as for `read_mask_as`.
/// @param options How the file is stored and laid out. A raw file needs `file_size`.
/// @return The value for Domain::size. It has two entries if the mask is a single slice.
/// @throws InputError if `options` is invalid, or if the file is missing, damaged or too large.
std::vector<Index> mask_size(const std::filesystem::path& path, const MaskOptions& options = {});

/// Reads a black-and-white image or a Boolean array. This is `read_mask_as` with the
/// default options, except that any warning is discarded.
/// @param path The image, as for `read_mask_as`. A raw file has one byte per node.
/// @param size The number of nodes along each axis, as in Domain::size.
/// @return The shape formed by the dark pixels, or by those that are True.
/// @throws InputError if `size` is invalid; if the file is missing, damaged or in an unsupported
///   format; if its size differs from `size`; or if every pixel is selected.
Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size);

}  // namespace meniscus
