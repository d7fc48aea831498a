#include <png.h>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <memory>
#include <meniscus/io/detail/images/image.hpp>

namespace meniscus::detail {
namespace {

/// Wraps libpng, which reports errors by longjmp. A longjmp skips destructors, so the functions
/// that call libpng must have no local objects that need one.
class PngReader {
 public:
  explicit PngReader(std::FILE* file) {
    const auto fail = [](png_structp png, png_const_charp message) {
      *static_cast<std::string*>(png_get_error_ptr(png)) = message;
      png_longjmp(png, 1);
    };
    png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, &fault, fail,
                                  [](png_structp, png_const_charp) {});
    info_ = png_create_info_struct(png_);
    if (info_ == nullptr) throw std::bad_alloc();
    png_init_io(png_, file);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // the caller checks the size
  }
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  bool read_header() {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_read_info(png_, info_);
    return true;
  }
  [[nodiscard]] Coordinates size() const {
    return {png_get_image_width(png_, info_), png_get_image_height(png_, info_), 1};
  }
  [[nodiscard]] int sample_bytes() const { return png_get_bit_depth(png_, info_) == 16 ? 2 : 1; }

  [[nodiscard]] bool is_bilevel() const {
    return png_get_bit_depth(png_, info_) == 1 && !has_palette();
  }
  [[nodiscard]] bool has_palette() const {
    return png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE;
  }

  /// Returns the red, green, blue and alpha of a palette entry. An index beyond its end is black.
  [[nodiscard]] std::array<png_byte, 4> colour_of(int index) const {
    png_colorp colours = nullptr;
    png_bytep alphas = nullptr;
    int colour_count = 0;
    int alpha_count = 0;
    png_get_PLTE(png_, info_, &colours, &colour_count);
    png_get_tRNS(png_, info_, &alphas, &alpha_count, nullptr);
    const png_color colour = index < colour_count ? colours[index] : png_color{};
    return {colour.red, colour.green, colour.blue,
            index < alpha_count ? alphas[index] : png_byte{255}};
  }

  /// Reads the pixels, without gamma correction, and returns false on an error. An image with a
  /// palette gives one index byte per pixel. Any other gives red, green, blue and alpha samples.
  bool read_rows(png_bytepp rows) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    if (has_palette()) {
      png_set_packing(png_);
    } else {
      png_set_expand(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 0xffff, PNG_FILLER_AFTER);
    }
    png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    png_read_image(png_, rows);
    return true;
  }

  std::string fault;

 private:
  png_structp png_;
  png_infop info_;
};

using PngFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

Image read_png_pixels(PngReader& reader, const std::filesystem::path& path) {
  const Coordinates size = reader.size();
  // Deflate packs at most 1,032 bytes into one, and a pixel has at least one bit.
  if (pixels_in(size) > 8 * 1032 * static_cast<double>(std::filesystem::file_size(path)))
    throw_unreadable_image(path, "it is too short for its pixels");
  const Index bytes = reader.sample_bytes();
  std::vector<png_byte> data(size[0] * size[1] * 4 * bytes);
  std::vector<png_bytep> rows(size[1]);
  for (Index y = 0; y < size[1]; ++y) rows[y] = &data[y * size[0] * 4 * bytes];
  Image image;
  if (reader.is_bilevel()) image.level_of_false = 0;  // reading the rows changes the depth
  if (!reader.read_rows(rows.data())) throw_unreadable_image(path, reader.fault);

  for (Index y = 0; reader.has_palette() && y < size[1]; ++y) {
    const std::vector<png_byte> indices(rows[y], rows[y] + size[0]);
    image.indices.insert(image.indices.end(), indices.begin(), indices.end());
    for (Index x = 0; x < size[0]; ++x)
      std::copy_n(reader.colour_of(indices[x]).begin(), 4, rows[y] + 4 * x);
  }
  const auto sample = [&](Index i) {
    return static_cast<float>(bytes == 1 ? data[i] : data[2 * i] * 256 + data[2 * i + 1]);
  };
  for (Index i = 0; i < 4 * size[0] * size[1]; i += 4) {
    image.levels.push_back(luminance(sample(i), sample(i + 1), sample(i + 2)));
    image.opacities.push_back(sample(i + 3) / (bytes == 1 ? 255.0F : 65535.0F));
  }
  return image;
}

}  // namespace

ImageFile open_png(const std::filesystem::path& path, const ImageStorage& /*storage*/) {
  const std::shared_ptr<std::FILE> file = PngFile(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw_unreadable_image(path, "it cannot be opened");
  const auto reader = std::make_shared<PngReader>(file.get());
  if (!reader->read_header()) throw_unreadable_image(path, reader->fault);
  return {reader->size(), [file, reader, path](Index) { return read_png_pixels(*reader, path); }};
}

}  // namespace meniscus::detail
