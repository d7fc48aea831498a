#include <algorithm>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <string_view>

// A BMP has a file header of 14 bytes, a header of the bitmap, a palette or the bit masks of its
// colours, and then rows that are padded to a multiple of 4 bytes. All numbers are little-endian.
//
// stb_image is not used, because it gives colours in place of the palette's indices, refuses runs,
// and fills a file that is cut short with black.

namespace meniscus::detail {
namespace {

class BmpReader {
 public:
  explicit BmpReader(std::filesystem::path path)
      : path_(std::move(path)), bytes_(read_bytes(path_, 2048)) {
    const Index header = number(14, 4);
    const bool is_os2 = header == 12;
    if (!is_os2 && (header < 40 || header > 124)) fail("its header is damaged");
    first_pixel_ = number(10, 4);
    width_ = is_os2 ? number(18, 2) : static_cast<std::int32_t>(number(18, 4));
    const Index height = is_os2 ? number(20, 2) : static_cast<std::int32_t>(number(22, 4));
    height_ = std::abs(height);
    starts_at_top_ = height < 0;
    bits_ = number(is_os2 ? 24 : 28, 2);
    if (width_ < 1 || height_ < 1 || first_pixel_ < 14 + header) fail("its header is damaged");

    const Index compression = is_os2 ? 0 : number(30, 4);
    has_runs_ = (compression == 1 && bits_ == 8) || (compression == 2 && bits_ == 4);
    const bool has_masks = compression == 3 && (bits_ == 16 || bits_ == 32);
    const bool has_palette = bits_ == 1 || bits_ == 4 || bits_ == 8;
    const bool is_plain =
        compression == 0 && (has_palette || bits_ == 16 || bits_ == 24 || bits_ == 32);
    if (!is_plain && !has_runs_ && !has_masks) fail("its pixels are of an unsupported type");
    if (bits_ == 16) masks_ = {0x7c00, 0x3e0, 0x1f, 0};
    for (int i = 0; has_masks && i < (header >= 56 ? 4 : 3); ++i)
      masks_.at(i) = number(54 + 4 * i, 4);
    if (has_palette) read_palette(14 + header, is_os2 ? 3 : 4);
  }

  [[nodiscard]] Coordinates size() const { return {width_, height_, 1}; }

  Image read() {
    const Index row_bytes = (width_ * bits_ + 31) / 32 * 4;
    // Runs take at most 4 bytes a pixel, and 2 more a row.
    bytes_ = read_bytes(path_, first_pixel_ + height_ * (has_runs_ ? 4 * width_ + 4 : row_bytes));
    const std::vector<unsigned char> unpacked = has_runs_ ? unpack_runs() : decltype(unpacked){};
    if (!has_runs_) static_cast<void>(number(first_pixel_ + height_ * row_bytes - 1, 1));
    Image image;
    for (Index y = 0; y < height_; ++y) {
      const Index row = starts_at_top_ ? y : height_ - 1 - y;
      const Index first = first_pixel_ + row * row_bytes;
      for (Index x = 0; x < width_; ++x) {
        if (bits_ > 8) {
          add_colour(number(first + x * bits_ / 8, bits_ / 8), image);
          continue;
        }
        const Index index = has_runs_ ? unpacked[x + width_ * row] : packed_index(first, x);
        if (index >= static_cast<Index>(palette_.size())) fail("a pixel is not in its palette");
        image.indices.push_back(static_cast<double>(index));
        image.levels.push_back(palette_[index]);
      }
    }
    return image;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const { throw_unreadable_image(path_, reason); }

  [[nodiscard]] Index number(Index place, Index bytes) const {
    if (place + bytes > static_cast<Index>(bytes_.size())) fail("it is cut short");
    return static_cast<Index>(little_endian(std::string_view(bytes_).substr(place, bytes)));
  }

  /// The first pixel of a byte is in its highest bits.
  [[nodiscard]] Index packed_index(Index first_byte, Index pixel) const {
    const Index bit = pixel * bits_;
    return number(first_byte + bit / 8, 1) >> (8 - bits_ - bit % 8) & ((1 << bits_) - 1);
  }

  void read_palette(Index first, Index entry_bytes) {
    const Index entries = std::min(Index{1} << bits_, (first_pixel_ - first) / entry_bytes);
    for (Index i = 0; i < entries; ++i) {
      const auto channel = [&](Index k) {
        return static_cast<float>(number(first + i * entry_bytes + k, 1));
      };
      palette_.push_back(luminance(channel(2), channel(1), channel(0)));
    }
  }

  void add_colour(Index pixel, Image& image) const {
    const auto share = [&](Index mask) {
      return mask == 0 ? 1 : static_cast<double>(pixel & mask) / static_cast<double>(mask);
    };
    const auto channel = [&](int k) {
      return static_cast<float>(std::round(255 * share(masks_.at(k))));
    };
    image.levels.push_back(luminance(channel(0), channel(1), channel(2)));
    image.opacities.push_back(static_cast<float>(share(masks_[3])));
  }

  /// Each pair of bytes is a count and the pixels to repeat. After a count of 0 comes a command: 0
  /// ends the row, 1 ends the image, 2 skips pixels, and any other is a number of plain pixels.
  [[nodiscard]] std::vector<unsigned char> unpack_runs() const {
    std::vector<unsigned char> indices;
    Index x = 0;
    Index row = 0;
    const auto put = [&](Index index) {
      // Some programs encode the padding of a row too.
      if (row >= height_ || x >= width_ + 8) fail("its runs leave the image");
      if (x == 0 || indices.size() <= static_cast<std::size_t>(width_ * row))
        indices.resize(width_ * (row + 1));
      if (x < width_) indices[x + width_ * row] = static_cast<unsigned char>(index);
      ++x;
    };
    for (Index place = first_pixel_;; place += 2) {
      const Index count = number(place, 1);
      const Index command = number(place + 1, 1);
      if (count > 0) {
        for (Index i = 0; i < count; ++i) put(packed_index(place + 1, i % (8 / bits_)));
      } else if (command == 0) {
        x = 0;
        ++row;
      } else if (command == 1) {
        break;
      } else if (command == 2) {
        place += 2;
        x += number(place, 1);
        row += number(place + 1, 1);
      } else {
        for (Index i = 0; i < command; ++i) put(packed_index(place + 2, i));
        place += (command * bits_ + 15) / 16 * 2;
      }
    }
    if (row < height_ - 1) fail("its runs end before its last row");
    indices.resize(width_ * height_);
    return indices;
  }

  std::filesystem::path path_;
  std::string bytes_;
  Index first_pixel_, width_, height_, bits_;
  bool starts_at_top_, has_runs_;
  std::array<Index, 4> masks_{0xff0000, 0xff00, 0xff, 0};  // red, green, blue and alpha
  std::vector<float> palette_;                             // the luminance of each entry
};

}  // namespace

ImageFile open_bmp(const std::filesystem::path& path, const ImageStorage& /*storage*/) {
  const BmpReader header(path);
  return {header.size(), [header](Index) { return BmpReader(header).read(); }};
}

}  // namespace meniscus::detail
