#pragma once

#include <cmath>
#include <filesystem>
#include <functional>
#include <meniscus/io/mask.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/vector.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus::detail {

/// This limit keeps a false header from taking all memory.
constexpr double most_pixels_of_slice = 8192.0 * 8192;

/// The pixels of one plane of a mask, in the order of the file.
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
  /// Whether a negative sample was read as an unsigned number; see MaskRequest.
  bool has_lost_signs = false;
  /// The level that stands for False, if a pixel is either False or True.
  std::optional<double> level_of_false{};
  /// Whether the file shows that it holds a Boolean array, and not a drawing.
  bool is_boolean_array = false;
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

/// The size of a voxel, as a file states it.
struct StatedVoxel {
  /// The sides along x, y and z. The last is 0 if it is not stated, and all are if none is.
  Vector sides{};
  /// If this is false, only their ratios mean anything.
  bool in_metres = false;
  /// Whether the last side is only what the file's program assumes if it is not told.
  bool has_default_depth = false;
};

/// An image or a volume whose header has been read, but none of its pixels.
struct ImageFile {
  /// The numbers of columns, rows and planes.
  Coordinates size;
  /// Reads one plane, so that the values of a whole volume need not be in memory at once. The
  /// planes must be asked for in rising order. Throws InputError if the file is damaged.
  std::function<Image(Index z)> read_plane;
  /// Normally empty; see Mask::warning.
  std::string warning{};
  /// Why `size` is probably not what the user means, and the fix. The file is then refused unless
  /// the user has asked for just that size.
  std::string objection{};
  StatedVoxel voxel{};
};

/// Marks the planes of a file as those of a Boolean array, in which 0 is False.
ImageFile as_boolean_array(ImageFile file);

/// What the user has said about how a file is stored.
struct ImageStorage {
  std::optional<SampleType> dtype;
  SampleType default_dtype = SampleType::uint8;
  bool big_endian = false;
  std::string dataset;
  /// The size of a file that does not state its own, and whether it came from domain.size.
  std::optional<Coordinates> size;
  bool size_is_of_domain = true;
  bool signs_ignored = false;
  Index header_bytes = 0;
  /// Whether the samples of a TIFF's pixel are colours, even if it was saved from an array.
  bool samples_are_colours = false;
};

/// Opens a folder, or a file as its extension says, with one of the functions below. They all throw
/// InputError if the header is damaged or describes what is not supported.
ImageFile open_image(const std::filesystem::path& path, const ImageStorage& storage);

ImageFile open_png(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_tiff(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_bmp(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_npy(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_hdf5_image(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_text_table(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_raw(const std::filesystem::path& path, const ImageStorage& storage);
ImageFile open_slice_folder(const std::filesystem::path& folder, const ImageStorage& storage);

/// The extensions are given in lower case, and match in any.
bool has_extension_among(const std::filesystem::path& path,
                         const std::vector<std::string>& extensions);
/// Whether the start of a file has no control characters, apart from those of plain text.
bool begins_as_text(const std::filesystem::path& path);
/// Whether a file has just the length that `storage` gives it as raw data.
bool fits_as_raw(const std::filesystem::path& path, const ImageStorage& storage);

/// Samples that follow each other in a file without gaps or compression.
struct SampleArray {
  Index offset;
  Coordinates size;
  Index bytes;
  SampleKind kind;
  bool big_endian;
  /// Whether the plane varies fastest and the column slowest, which is Fortran's order.
  bool is_transposed = false;
};
/// Opens such samples, after checking that the file is long enough for them.
ImageFile open_samples(const std::filesystem::path& path, const SampleArray& array);

/// Returns the size of an array of the shape (nz, ny, nx) or (ny, nx). Further axes must have the
/// length 1. The result is empty for any other shape.
std::optional<Coordinates> size_of_array(std::vector<Index> shape);
/// Returns the number of pixels as a real number, which an absurd header cannot make overflow.
inline double pixels_in(const Coordinates& size) {
  return static_cast<double>(size[0]) * static_cast<double>(size[1]) * static_cast<double>(size[2]);
}

/// Formats a size for a message, as "3 x 4", or "3 x 4 x 5" for a volume.
std::string sides_of(const Coordinates& size);
/// Formats a size as the key that gives it: "size = [3, 4]".
std::string size_key_for(const Coordinates& size);
[[noreturn]] void throw_unreadable_image(const std::filesystem::path& path,
                                         const std::string& reason);

}  // namespace meniscus::detail
