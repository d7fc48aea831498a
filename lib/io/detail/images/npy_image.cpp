#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <meniscus/support/errors.hpp>
#include <string_view>

// A .npy file has a signature, a version and the length of its header, then the header, and then
// the samples. The header is a Python dictionary such as
//   {'descr': '<u2', 'fortran_order': False, 'shape': (5, 7, 12), }

namespace meniscus::detail {
namespace {

constexpr std::size_t longest_npy_header = 65536;

/// Returns what follows a key in a header that has no spaces, or nothing if the key is missing.
std::string_view npy_entry(std::string_view header, const std::string& key) {
  const std::size_t place = header.find("'" + key + "':");
  return place == std::string_view::npos ? "" : header.substr(place + key.size() + 3);
}

std::optional<std::vector<Index>> npy_shape(std::string_view text) {
  const std::size_t end = text.find(')');
  if (end == std::string_view::npos || text[0] != '(') return std::nullopt;
  std::vector<Index> shape;
  for (const char* next = &text[1]; next < &text[end]; ++next) {
    const auto [stop, fault] = std::from_chars(next, &text[end], shape.emplace_back());
    next = *stop == 'L' ? stop + 1 : stop;  // as Python 2 wrote long integers
    if (fault != std::errc() || (*next != ',' && *next != ')')) return std::nullopt;
  }
  return shape;
}

/// A type such as '<u2' gives the byte order, the kind and the number of bytes.
void read_npy_type(const std::filesystem::path& path, std::string_view text, SampleArray& array) {
  const auto is_one_of = [&](std::size_t place, std::string_view letters) {
    return place < text.size() && letters.find(text[place]) != std::string_view::npos;
  };
  if (is_one_of(0, "'") && is_one_of(1, "<>|") && is_one_of(2, "buif") && is_one_of(3, "1248") &&
      is_one_of(4, "'")) {
    array.big_endian = text[1] == '>';
    array.kind = text[2] == 'i' ? SampleKind::signed_integer : SampleKind::unsigned_integer;
    if (text[2] == 'f') array.kind = SampleKind::floating;
    array.bytes = text[3] - '0';
    if (sample_reader(array.bytes, array.kind) != nullptr) return;
  }
  throw InputError(
      fmt::format("{} holds neither Booleans, integers, float32 nor float64: save "
                  "array.astype('uint8') instead",
                  path.string()));
}

}  // namespace

ImageFile open_npy(const std::filesystem::path& path, const ImageStorage& /*storage*/) {
  const std::string start = read_bytes(path, longest_npy_header);
  if (start.size() < 12 || start[6] < 1 || start[6] > 3)
    throw_unreadable_image(path, "its header is damaged, or of an unknown version");
  const std::size_t first = start[6] == 1 ? 10 : 12;
  const std::size_t length = little_endian(start.substr(8, first - 8));
  if (first + length > start.size()) throw_unreadable_image(path, "its header is cut short");
  std::string header = start.substr(first, length);
  header.erase(std::remove(header.begin(), header.end(), ' '), header.end());
  std::replace(header.begin(), header.end(), '"', '\'');

  const std::string_view order = npy_entry(header, "fortran_order");
  const std::optional<std::vector<Index>> shape = npy_shape(npy_entry(header, "shape"));
  SampleArray array{};
  array.offset = static_cast<Index>(first + length);
  array.is_transposed = order.substr(0, 4) == "True";
  if (!shape || (!array.is_transposed && order.substr(0, 5) != "False"))
    throw_unreadable_image(path, "its header is damaged");
  const std::string_view type = npy_entry(header, "descr");
  read_npy_type(path, type, array);
  const std::optional<Coordinates> size = size_of_array(*shape);
  if (!size) {
    throw InputError(fmt::format(
        "{} has the shape ({:.80}): give an array of the shape (ny, nx) or (nz, ny, nx)",
        path.string(), fmt::format("{}", fmt::join(*shape, ", "))));
  }
  array.size = *size;
  ImageFile file = open_samples(path, array);
  const Index end = array.offset + array.size[0] * array.size[1] * array.size[2] * array.bytes;
  if (std::filesystem::file_size(path) != static_cast<std::uintmax_t>(end))
    throw_unreadable_image(path, "it is longer than its header says");
  return type[2] == 'b' ? as_boolean_array(file) : file;
}

}  // namespace meniscus::detail
