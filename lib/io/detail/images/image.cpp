#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstring>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

template <class T>
double sample_as(const unsigned char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof(T));
  return static_cast<double>(value);
}

template <class Unsigned>
SampleReader integer_reader(SampleKind kind) {
  return kind == SampleKind::signed_integer ? sample_as<std::make_signed_t<Unsigned>>
                                            : sample_as<Unsigned>;
}

}  // namespace

SampleReader sample_reader(Index bytes, SampleKind kind) {
  if (kind == SampleKind::floating) {
    if (bytes == 4) return sample_as<float>;
    return bytes == 8 ? sample_as<double> : nullptr;
  }
  if (bytes == 1) return integer_reader<std::uint8_t>(kind);
  if (bytes == 2) return integer_reader<std::uint16_t>(kind);
  if (bytes == 4) return integer_reader<std::uint32_t>(kind);
  return bytes == 8 ? integer_reader<std::uint64_t>(kind) : nullptr;
}

Names<SampleType> sample_type_names() {
  return {{SampleType::uint8, "uint8"},
          {SampleType::int8, "int8"},
          {SampleType::uint16, "uint16"},
          {SampleType::int16, "int16"},
          {SampleType::uint32, "uint32"},
          {SampleType::int32, "int32"},
          {SampleType::float32, "float32", {"single"}},
          {SampleType::float64, "float64", {"double"}}};
}

bool has_extension_among(const std::filesystem::path& path,
                         const std::vector<std::string>& extensions) {
  return std::count(extensions.begin(), extensions.end(), folded(path.extension().string())) != 0;
}

std::string sides_of(const Coordinates& size) { return size_text(size, size[2] == 1 ? 2 : 3); }

std::string size_key_for(const Coordinates& size) {
  return fmt::format("size = [{}]",
                     fmt::join(size.begin(), size.begin() + (size[2] == 1 ? 2 : 3), ", "));
}

ImageFile as_boolean_array(ImageFile file) {
  file.read_plane = [read = file.read_plane](Index z) {
    Image plane = read(z);
    plane.level_of_false = 0;
    plane.is_boolean_array = true;
    return plane;
  };
  return file;
}

std::optional<Coordinates> size_of_array(std::vector<Index> shape) {
  while (shape.size() > 3 && shape.back() == 1) shape.pop_back();
  while (shape.size() > 3 && shape.front() == 1) shape.erase(shape.begin());
  if (shape.size() == 2) shape.insert(shape.begin(), 1);
  if (shape.size() != 3 || *std::min_element(shape.begin(), shape.end()) < 1) return std::nullopt;
  return Coordinates{shape[2], shape[1], shape[0]};
}

void throw_unreadable_image(const std::filesystem::path& path, const std::string& reason) {
  throw InputError(
      fmt::format("{} cannot be read as a mask ({}): use another copy, or save it again as a plain "
                  "PNG, TIFF or .npy file",
                  path.string(), reason));
}

}  // namespace meniscus::detail
