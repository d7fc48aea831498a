#include <fmt/format.h>

#include <algorithm>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct ImageFormat {
  std::vector<std::string> extensions;
  const char* name;
  ImageFile (*open)(const std::filesystem::path&, const ImageStorage&);
  /// A file of this format begins with one of these.
  std::vector<std::string> signatures{""};
};

/// A format that cannot be a mask, and that must not pass for raw data.
struct ForeignFormat {
  std::vector<std::string> extensions;
  const char* name;
  const char* fix;
};

void refuse_foreign_format(const std::filesystem::path& path) {
  static const std::vector<ForeignFormat> formats{
      {{".jpg", ".jpeg"},
       "a JPEG image",
       "save the original as a PNG or TIFF, since JPEG blurs a solid's edges"},
      {{".gif", ".webp", ".pbm", ".pgm", ".ppm", ".pnm", ".dcm"},
       "an image of an unsupported format",
       "save it as a PNG or TIFF"},
      {{".pdf", ".svg"}, "a drawing", "export it as a PNG with one pixel per node"},
      {{".nrrd", ".mha", ".vtk", ".vti"},
       "a volume of an unsupported format",
       "save its array with numpy.save"},
      {{".mhd"}, "a MetaImage header", "name the raw file that it describes"},
      {{".gz", ".zip", ".npz"}, "an archive", "unpack it first"},
      {{".stl"}, "an STL surface mesh", "give it as shape = \"mesh\""}};
  for (const ForeignFormat& format : formats) {
    if (!has_extension_among(path, format.extensions)) continue;
    throw InputError(fmt::format("{} is {}, which cannot be a mask: {}", path.string(), format.name,
                                 format.fix));
  }
}

const ImageFormat& format_of_image(const std::filesystem::path& path, const ImageStorage& storage) {
  static const ImageFormat raw{{}, "raw data", open_raw};
  static const std::vector<ImageFormat> formats{
      {{".png"}, "a PNG", open_png, {"\x89PNG"}},
      {{".tif", ".tiff", ".btf", ".tf8"}, "a TIFF", open_tiff, {"II", "MM"}},
      {{".bmp"}, "a BMP", open_bmp, {"BM"}},
      {{".npy"}, "a NumPy file", open_npy, {"\x93NUMPY"}},
      {{".h5", ".hdf5", ".hdf", ".mat", ".nc", ".nxs"}, "an HDF5 file", open_hdf5_image},
      {{".txt", ".csv", ".tsv", ".dat"}, "a text table", open_text_table}};
  // Raw data is called .dat as often as a table is.
  if (has_extension_among(path, {".dat"}) &&
      (storage.header_bytes > 0 || fits_as_raw(path, storage) || !begins_as_text(path)))
    return raw;
  for (const ImageFormat& format : formats) {
    if (has_extension_among(path, format.extensions)) return format;
  }
  if (storage.header_bytes == 0) refuse_foreign_format(path);
  return raw;
}

}  // namespace

ImageFile open_image(const std::filesystem::path& path, const ImageStorage& storage) {
  std::error_code unreachable;
  if (std::filesystem::is_directory(path, unreachable)) return open_slice_folder(path, storage);
  const std::string start = read_bytes(path, 8);
  const ImageFormat& format = format_of_image(path, storage);
  const auto begins_file = [&](const std::string& mark) { return start.rfind(mark, 0) == 0; };
  if (std::none_of(format.signatures.begin(), format.signatures.end(), begins_file)) {
    throw InputError(fmt::format(
        "{0} is not {1}, though its extension says so: give it the extension of its true format, "
        "or save it again as {1}",
        path.string(), format.name));
  }
  for (const auto& [key, is_given] : {std::pair{"dtype", storage.dtype.has_value()},
                                      {"byte_order", storage.big_endian},
                                      {"header_bytes", storage.header_bytes > 0}}) {
    if (format.open == open_raw || !is_given) continue;
    throw InputError(fmt::format(
        "{} is {}, which states how its pixels are stored: remove {}, or name raw data .raw",
        path.string(), format.name, key));
  }
  if (format.open != open_hdf5_image && !storage.dataset.empty()) {
    throw InputError(fmt::format(
        "{} is {} by its extension, and only HDF5 has datasets: remove dataset, or name it .h5",
        path.string(), format.name));
  }
  return format.open(path, storage);
}

}  // namespace meniscus::detail
