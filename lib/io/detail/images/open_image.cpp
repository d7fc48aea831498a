#include <fmt/format.h>

#include <fstream>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

enum class ImageFormat { png, tiff, bmp, npy, hdf5, table, raw };

const char* name_of_format(ImageFormat format) {
  constexpr std::array<const char*, 7> names{
      "a PNG", "a TIFF", "a BMP", "a NumPy file", "an HDF5 file", "a text table", "raw data"};
  return names.at(static_cast<std::size_t>(format));
}

/// The signature may follow a user block of 512 bytes, as MATLAB writes, or of any doubling of
/// that.
bool has_hdf5_signature(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string mark(6, '\0');
  for (std::streamoff place = 0; file.seekg(place).read(mark.data(), 6);
       place = place == 0 ? 512 : 2 * place) {
    if (mark == "\x89HDF\r\n") return true;
  }
  return false;
}

/// The first bytes decide. Raw data may happen to look like a BMP or a table, so for those the
/// extension and the length count too.
ImageFormat format_of_image(const std::filesystem::path& path, const ImageStorage& storage) {
  using namespace std::string_view_literals;
  const std::string start = read_bytes(path, 4096);
  const auto has = [&](std::string_view mark, std::size_t place = 0) {
    return start.size() > place && start.compare(place, mark.size(), mark) == 0;
  };
  if (has("\x89PNG")) return ImageFormat::png;
  if (has("II*\0"sv) || has("MM\0*"sv) || has("II+\0"sv) || has("MM\0+"sv))
    return ImageFormat::tiff;
  if (has("\x93NUMPY")) return ImageFormat::npy;
  if (has_hdf5_signature(path)) return ImageFormat::hdf5;
  if (storage.header_bytes > 0) return ImageFormat::raw;

  const std::string extension = folded(path.extension().string());
  const bool fits = fits_as_raw(path, storage);
  if (has("BM") && (extension == ".bmp" || (!fits && has("\0\0\0"sv, 15)))) return ImageFormat::bmp;
  if (extension == ".png" || extension == ".tif" || extension == ".tiff") {
    refuse_foreign_format(path);
    throw_unreadable_image(path, "its contents do not match its file extension");
  }
  const bool is_named_text = extension == ".txt" || extension == ".csv" || extension == ".tsv";
  if (is_named_text && (looks_like_table(start) || !fits)) return ImageFormat::table;
  if (!fits && looks_like_table(start) && !is_foreign_format(path)) return ImageFormat::table;
  return ImageFormat::raw;
}

}  // namespace

bool is_read_as_raw(const std::filesystem::path& path, const ImageStorage& storage) {
  return format_of_image(path, storage) == ImageFormat::raw;
}

ImageFile open_image(const std::filesystem::path& path, const ImageStorage& storage) {
  std::error_code unreachable;
  if (std::filesystem::is_directory(path, unreachable)) return open_slice_folder(path, storage);
  const ImageFormat format = format_of_image(path, storage);
  for (const auto& [key, is_given] : {std::pair{"dtype", storage.dtype.has_value()},
                                      {"byte_order", storage.big_endian},
                                      {"header_bytes", storage.header_bytes > 0}}) {
    if (format == ImageFormat::raw || !is_given) continue;
    throw InputError(fmt::format("{} is {}, which states how its pixels are stored: remove {}",
                                 path.string(), name_of_format(format), key));
  }
  if (format != ImageFormat::hdf5 && !storage.dataset.empty()) {
    throw InputError(fmt::format("{} is {}, and only HDF5 has datasets: remove dataset",
                                 path.string(), name_of_format(format)));
  }
  if (format == ImageFormat::png) return open_png(path);
  if (format == ImageFormat::tiff) return open_tiff(path, storage);
  if (format == ImageFormat::bmp) return open_bmp(path);
  if (format == ImageFormat::npy) return open_npy(path);
  if (format == ImageFormat::hdf5) return open_hdf5_image(path, storage.dataset);
  return format == ImageFormat::table ? open_text_table(path, storage.size)
                                      : open_raw(path, storage);
}

}  // namespace meniscus::detail
