#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/tiff/tiff_notes.hpp>
#include <meniscus/io/detail/text/encoding.hpp>

namespace meniscus::detail {
namespace {

using Tiff = std::unique_ptr<TIFF, void (*)(TIFF*)>;

constexpr const char* damaged_pixels = "its pixels are damaged, or of an unsupported type";

#if TIFFLIB_VERSION >= 20221213  // 4.5
struct Silence {};

/// Opens a TIFF with libtiff's own messages switched off. It also limits the size of an allocation,
/// so that a damaged header cannot exhaust the memory.
Tiff open_quietly(const std::filesystem::path& path, Index most_bytes) {
  const auto ignore = [](TIFF*, void*, const char*, const char*, va_list) { return 1; };
  TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options, ignore, nullptr);
  TIFFOpenOptionsSetWarningHandlerExtR(options, ignore, nullptr);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options, most_bytes);
  Tiff tiff(TIFFOpenExt(path.c_str(), "rmO", options), TIFFClose);
  TIFFOpenOptionsFree(options);
  return tiff;
}
#else
/// Switches libtiff's messages off while it exists. Before version 4.5 the message handlers are
/// global to the program, so the destructor restores the previous ones.
class Silence {
 public:
  Silence() = default;
  ~Silence() {
    TIFFSetErrorHandler(errors_);
    TIFFSetWarningHandler(warnings_);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  TIFFErrorHandler errors_ = TIFFSetErrorHandler(nullptr);
  TIFFErrorHandler warnings_ = TIFFSetWarningHandler(nullptr);
};

Tiff open_quietly(const std::filesystem::path& path, Index /*most_bytes*/) {
  return {TIFFOpen(path.c_str(), "rmO"), TIFFClose};
}
#endif

SampleKind kind_of_samples(TIFF* tiff) {
  const auto format = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT);
  if (format == SAMPLEFORMAT_IEEEFP) return SampleKind::floating;
  return format == SAMPLEFORMAT_INT ? SampleKind::signed_integer : SampleKind::unsigned_integer;
}

bool has_sample_planes(TIFF* tiff) {
  return tag<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
}

/// Reads the samples of a page unconverted, and returns false on an error. libtiff's own conversion
/// to 8 bits is avoided, because it would turn an image whose white is 1 entirely black.
/// The order is that of the file: the samples of a pixel together, or one plane after another.
bool read_samples(TIFF* tiff, const Coordinates& size, Index most_bytes,
                  std::vector<double>& values) {
  const Index bytes = tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE) / 8;
  const SampleReader sample = sample_reader(bytes, kind_of_samples(tiff));
  const Index samples = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
  const Index together = has_sample_planes(tiff) ? 1 : samples;
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const Index columns = together * size[0];
  const Index width = tiled ? together * tag<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH) : columns;
  const Index height = tiled ? tag<std::uint32_t>(tiff, TIFFTAG_TILELENGTH) : 1;
  if (sample == nullptr || width == 0 || height == 0 || width > most_bytes / height / bytes)
    return false;
  std::vector<unsigned char> piece(width * height * bytes);
  for (std::uint16_t plane = 0; plane < samples / together; ++plane) {
    for (Index top = 0; top < size[1]; top += height) {
      const Index first = columns * (top + size[1] * plane);
      const Index rows = std::min(height, size[1] - top);
      // The values grow as they are read, so that a false header fails before it takes much memory.
      values.resize(first + columns * rows);
      for (Index left = 0; left < columns; left += width) {
        const auto row = static_cast<std::uint32_t>(top);
        const auto column = static_cast<std::uint32_t>(left / together);
        if ((tiled ? TIFFReadTile(tiff, piece.data(), column, row, 0, plane)
                   : TIFFReadScanline(tiff, piece.data(), row, plane)) < 0) {
          return false;
        }
        for (Index y = 0; y < rows; ++y) {
          for (Index x = left; x < std::min(left + width, columns); ++x)
            values[first + x + columns * y] = sample(&piece[(x - left + width * y) * bytes]);
        }
      }
    }
  }
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

void ignore_signs(int bits, Image& image) {
  for (double& level : image.levels) {
    if (level >= 0) continue;
    level += std::ldexp(1.0, bits);
    image.has_lost_signs = true;
  }
}

bool read_colour(TIFF* tiff, const Coordinates& size, Image& image) {
  std::vector<std::uint32_t> pixels(size[0] * size[1]);
  if (TIFFReadRGBAImageOriented(tiff, static_cast<std::uint32_t>(size[0]),
                                static_cast<std::uint32_t>(size[1]), pixels.data(),
                                ORIENTATION_TOPLEFT, 1) == 0) {
    return false;
  }
  for (const std::uint32_t pixel : pixels) {
    const auto channel = [pixel](unsigned shift) {
      return static_cast<float>(pixel >> shift & 0xffU);
    };
    const float opacity = channel(24) / 255;
    const float premultiplied = luminance(channel(0), channel(8), channel(16));
    image.levels.push_back(opacity > 0 ? std::min(255.0F, premultiplied / opacity) : 0);
    image.opacities.push_back(opacity);
  }
  return true;
}

Image read_page(TIFF* tiff, const std::filesystem::path& path, const Coordinates& size,
                Index most_bytes, bool signs_ignored, bool is_array) {
  if (tag<std::uint16_t>(tiff, TIFFTAG_ORIENTATION) != ORIENTATION_TOPLEFT) {
    throw_unreadable_image(path,
                           "it is marked as turned or mirrored, which viewers treat differently");
  }
  const int bits = tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const auto meaning = tag<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
  const bool whole_bytes = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL) == 1 && bits % 8 == 0;
  const bool grey = whole_bytes && meaning <= PHOTOMETRIC_MINISBLACK;
  const bool indexed = whole_bytes && meaning == PHOTOMETRIC_PALETTE;
  const bool is_signed = kind_of_samples(tiff) == SampleKind::signed_integer;
  if (is_signed && !grey && !signs_ignored)
    throw_unreadable_image(path, "it has signed samples, and is not plain grey");
  Image image;
  if ((indexed && !read_samples(tiff, size, most_bytes, image.indices)) ||
      !(grey ? read_samples(tiff, size, most_bytes, image.levels)
             : read_colour(tiff, size, image))) {
    throw_unreadable_image(path, damaged_pixels);
  }
  image.zero_is_white = grey && meaning == PHOTOMETRIC_MINISWHITE;
  if (bits == 1 && meaning <= PHOTOMETRIC_MINISBLACK) {
    // tifffile stores True as 1 and has it shown as black. For Pillow, True is white.
    image.level_of_false = is_array && meaning == PHOTOMETRIC_MINISWHITE ? 255 : 0;
    image.is_boolean_array = is_array;
  }
  if (signs_ignored && is_signed) ignore_signs(bits, image);
  return image;
}

constexpr Index most_tiff_header_bytes = Index{64} << 20;

Coordinates size_of_page(TIFF* tiff, Index pages) {
  return {tag<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH),
          tag<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH), pages};
}

/// Follows the chain of pages to its end. libtiff's own count would stop silently at a break, and
/// a stack that was cut short would then pass for a smaller one.
Coordinates size_of_stack(TIFF* tiff, const std::filesystem::path& path) {
  Coordinates size = size_of_page(tiff, 1);
  for (; TIFFLastDirectory(tiff) == 0; ++size[2]) {
    if (TIFFReadDirectory(tiff) == 0)
      throw_unreadable_image(path, fmt::format("page {} is damaged or missing", size[2] + 1));
    if (size_of_page(tiff, size[2]) == size) continue;
    throw_unreadable_image(
        path, fmt::format("its first pages make it {}, but page {} makes it {}", sides_of(size),
                          size[2] + 1, sides_of(size_of_page(tiff, size[2] + 1))));
  }
  return size;
}

/// libtiff takes a page for the last if the file ends within its link to the next.
bool ends_within_page(TIFF* tiff, const std::filesystem::path& path) {
  const bool is_big = read_bytes(path, 4).find('+') != std::string::npos;
  const std::uint64_t start = TIFFCurrentDirOffset(tiff);
  std::string count(is_big ? 8 : 2, '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(start)).read(count.data(), is_big ? 8 : 2);
  if (TIFFIsBigEndian(tiff) != 0) std::reverse(count.begin(), count.end());
  const std::uint64_t tags = little_endian(count);
  return start + (is_big ? 16 + 20 * tags : 6 + 12 * tags) > std::filesystem::file_size(path);
}

/// ImageJ describes only the first page of a stack above 4 GB, and the other planes just follow it.
/// A slice that was taken from a stack may carry the same note, but its file is not much longer.
bool is_stack_of_one_page(TIFF* tiff, const std::filesystem::path& path, double planes) {
  if (planes < 2 || planes > 1e15 || TIFFLastDirectory(tiff) == 0 || TIFFIsTiled(tiff) != 0 ||
      tag<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) != COMPRESSION_NONE)
    return false;
  const double page_bytes =
      static_cast<double>(TIFFScanlineSize64(tiff)) * tag<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH);
  return static_cast<double>(std::filesystem::file_size(path)) >=
         std::min(planes * page_bytes, 2 * page_bytes + 65536);
}

ImageFile open_stack_of_one_page(TIFF* tiff, const std::filesystem::path& path, Index planes) {
  const int bits = tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const auto meaning = tag<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
  if (tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL) != 1 || bits % 8 != 0)
    throw_unreadable_image(path, fmt::format("it should have {} pages, but has one", planes));
  ImageFile file = open_samples(
      path, {static_cast<Index>(TIFFGetStrileOffset(tiff, 0)), size_of_page(tiff, planes), bits / 8,
             kind_of_samples(tiff), TIFFIsBigEndian(tiff) != 0});
  file.read_plane = [read = file.read_plane, meaning](Index z) {
    Image plane = read(z);
    plane.zero_is_white = meaning == PHOTOMETRIC_MINISWHITE;
    return plane;
  };
  return file;
}

/// tifffile saves an array whose first or last axis has 3 or 4 entries as one page in colour.
bool may_be_volume_in_colours(TIFF* tiff, const TiffNotes& notes) {
  return notes.is_array && !notes.has_colour_axis && TIFFLastDirectory(tiff) != 0 &&
         tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL) > 1 &&
         tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE) % 8 == 0 &&
         tag<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC) <= PHOTOMETRIC_RGB &&
         pixels_in(size_of_page(tiff, 1)) <= most_pixels_of_slice;
}

/// Labels would make a picture all but black, and no picture has signs or more than 16 bits.
bool could_be_colours(TIFF* tiff, const std::vector<double>& values) {
  return kind_of_samples(tiff) == SampleKind::unsigned_integer &&
         tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE) <= 16 &&
         std::any_of(values.begin(), values.end(), [](double x) { return x >= 64; });
}

/// Turns such a page back into its volume, unless it is a picture. If neither the size that is
/// asked for nor the values tell, the array is a picture only if its colours would come last.
void choose_volume_or_picture(TIFF* tiff, const std::filesystem::path& path,
                              const ImageStorage& storage, ImageFile& file) {
  const Coordinates picture = file.size;
  const Index samples = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
  const Coordinates volume = has_sample_planes(tiff) ? Coordinates{picture[0], picture[1], samples}
                                                     : Coordinates{samples, picture[0], picture[1]};
  const auto values = std::make_shared<std::vector<double>>();
  if (!read_samples(tiff, picture, most_tiff_header_bytes, *values))
    throw_unreadable_image(path, damaged_pixels);
  const bool is_in_doubt = could_be_colours(tiff, *values);
  const bool seems_volume = !is_in_doubt || has_sample_planes(tiff);
  const bool is_volume = storage.size == volume || (seems_volume && storage.size != picture);
  if (is_in_doubt && is_volume == seems_volume && storage.size_is_of_domain) {
    file.warning = fmt::format(
        "{} was read as a {}, but tifffile saves a thin volume and a colour picture alike: give {} "
        "for the volume, or {} for the picture",
        path.string(), is_volume ? "volume" : "picture", size_key_for(volume),
        size_key_for(picture));
  }
  if (!is_volume) return;
  file.size = volume;
  file.read_plane = [values, pixels = volume[0] * volume[1]](Index z) {
    return Image{{values->begin() + z * pixels, values->begin() + (z + 1) * pixels}};
  };
}

class TiffPages {
 public:
  TiffPages(std::filesystem::path path, const Coordinates& size, bool signs_ignored, bool is_array)
      : path_(std::move(path)), size_(size), signs_ignored_(signs_ignored), is_array_(is_array) {}

  Image read(Index z) {
    [[maybe_unused]] const Silence silence;
    const Index most_bytes = 16 * size_[0] * size_[1] + most_tiff_header_bytes;
    if (!file_) file_ = open_quietly(path_, most_bytes);
    if (!file_) throw_unreadable_image(path_, "its header is damaged");
    for (; page_ < z; ++page_) {
      if (TIFFReadDirectory(file_.get()) == 0) throw_unreadable_image(path_, "a page is damaged");
    }
    return read_page(file_.get(), path_, size_, most_bytes, signs_ignored_, is_array_);
  }

 private:
  std::filesystem::path path_;
  Coordinates size_;
  bool signs_ignored_, is_array_;
  Tiff file_{nullptr, TIFFClose};
  Index page_ = 0;
};

}  // namespace

ImageFile open_tiff(const std::filesystem::path& path, const ImageStorage& storage) {
  [[maybe_unused]] const Silence silence;
  const Tiff file = open_quietly(path, most_tiff_header_bytes);
  if (!file) throw_unreadable_image(path, "its header is damaged");
  if (tag<std::uint32_t>(file.get(), TIFFTAG_IMAGEDEPTH) > 1)
    throw_unreadable_image(path, "it holds a volume in one page, and not a page for each slice");
  const TiffNotes notes = notes_of_tiff(file.get());
  const bool may_be_volume =
      !storage.samples_are_colours && may_be_volume_in_colours(file.get(), notes);
  ImageFile stack{};
  if (is_stack_of_one_page(file.get(), path, notes.planes)) {
    stack = open_stack_of_one_page(file.get(), path, static_cast<Index>(notes.planes));
  } else {
    stack.size = size_of_stack(file.get(), path);
    const auto pages =
        std::make_shared<TiffPages>(path, stack.size, storage.signs_ignored, notes.is_array);
    stack.read_plane = [pages](Index z) { return pages->read(z); };
  }
  stack.voxel = notes.voxel;
  if (notes.axes > 1 && stack.size[2] > 1) {
    stack.objection = fmt::format(
        "{} is a hyperstack, with channels or frames among its slices: save one of them alone",
        path.string());
  } else if (notes.is_array && notes.planes == 1 && stack.size[0] == 1 && stack.size[2] > 1) {
    // Without its metadata, tifffile makes a page of each row of an array (nz, ny, nx, 1).
    stack.objection = fmt::format(
        "{} has pages that are one pixel wide, and seems to have lost the shape of an array whose "
        "last axis has the length 1: save array.squeeze() instead",
        path.string());
  }
  if (notes.planes > static_cast<double>(stack.size[2])) {
    stack.warning = fmt::format("{} has only {} of the {} pages that it describes: check the file",
                                path.string(), stack.size[2], notes.planes);
  } else if (ends_within_page(file.get(), path)) {
    stack.warning =
        fmt::format("{} is cut short after page {}: check the file", path.string(), stack.size[2]);
  } else if (may_be_volume) {
    choose_volume_or_picture(file.get(), path, storage, stack);
  }
  return stack;
}

}  // namespace meniscus::detail
