#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <string_view>

namespace meniscus::detail {
namespace {

struct Format {
  const char* name;
  const char* fix;
};

constexpr const char* save_as_png = "save it as a PNG or TIFF";
constexpr const char* draw_as_png = "export it as a PNG with one pixel per node";
constexpr const char* unpack = "unpack it first";
constexpr const char* save_as_npy = "save its array with numpy.save";

constexpr Format stl{"an STL surface mesh", "give it as shape = \"mesh\""};
constexpr Format text_table{"a text table that was taken for raw data",
                            "give its name the extension .txt"};

/// The signature ("magic number") of a file format: the bytes that it has at the offset `place`.
struct Mark {
  std::size_t place;
  std::string_view bytes;
  Format format;
};

constexpr Format netpbm{"a Netpbm image", save_as_png};
constexpr std::array<Mark, 18> marks{{
    {0,
     "\xff\xd8\xff",
     {"a JPEG image", "save the original as a PNG or TIFF, since JPEG blurs a solid's edges"}},
    {0, "GIF8", {"a GIF image", save_as_png}},
    {8, "WEBP", {"a WebP image", save_as_png}},
    {0, "P1\n", netpbm},
    {0, "P2\n", netpbm},
    {0, "P3\n", netpbm},
    {0, "P4\n", netpbm},
    {0, "P5\n", netpbm},
    {0, "P6\n", netpbm},
    {128, "DICM", {"a DICOM image", save_as_png}},
    {0, "%PDF", {"a PDF document", draw_as_png}},
    {0, "<svg", {"an SVG drawing", draw_as_png}},
    {0, "<?xml", {"an XML file, such as an SVG drawing", draw_as_png}},
    {0, "NRRD", {"an NRRD volume", save_as_npy}},
    {0, "# vtk", {"a VTK file", save_as_npy}},
    {0, "ObjectType", {"a MetaImage header", "name the raw file that it describes"}},
    {0, "\x1f\x8b\x08", {"a gzip archive", unpack}},
    {0, "PK\x03\x04", {"a zip archive, such as NumPy's .npz", unpack}},
}};

/// Recognises an STL file. The text form starts with "solid". The binary form has no signature, but
/// its 80-byte header is followed by the number of triangles, and then by 50 bytes for each.
bool is_stl(const std::string& start, std::uintmax_t file_size) {
  if (folded(start.substr(0, 16)).rfind("solid", 0) == 0) return true;
  if (start.size() < 84) return false;
  std::uintmax_t triangles = 0;
  for (std::size_t i = 84; i-- > 80;)
    triangles = triangles * 256 + static_cast<unsigned char>(start[i]);
  return triangles > 0 && file_size == 84 + 50 * triangles;
}

const Format* format_of(const std::filesystem::path& path) {
  const std::string start = read_bytes(path, 4096);
  for (const Mark& mark : marks) {
    if (start.size() > mark.place && start.compare(mark.place, mark.bytes.size(), mark.bytes) == 0)
      return &mark.format;
  }
  if (is_stl(start, std::filesystem::file_size(path))) return &stl;
  return looks_like_table(start) ? &text_table : nullptr;
}

}  // namespace

bool looks_like_table(std::string start) {
  if (start.rfind("\xff\xfe", 0) == 0 || start.rfind("\xfe\xff", 0) == 0) {  // UTF-16
    start.erase(std::remove(start.begin(), start.end(), '\0'), start.end());
  }
  const auto is_control = [](unsigned char c) { return c < ' ' && (c < '\t' || c > '\r'); };
  return std::none_of(start.begin(), start.end(), is_control) &&
         start.find_first_of("0123456789") != std::string::npos &&
         start.find_first_of(" ,;\t\r\n") != std::string::npos;
}

bool is_foreign_format(const std::filesystem::path& path) {
  const Format* format = format_of(path);
  return format != nullptr && format != &text_table;
}

void refuse_foreign_format(const std::filesystem::path& path) {
  if (const Format* format = format_of(path)) {
    throw InputError(fmt::format("{} is {}, which cannot be a mask: {}", path.string(),
                                 format->name, format->fix));
  }
}

}  // namespace meniscus::detail
