#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct SampleLayout {
  int bytes;
  SampleKind kind;
};

SampleLayout layout_of(SampleType type) {
  switch (type) {
    case SampleType::uint8:
      return {1, SampleKind::unsigned_integer};
    case SampleType::int8:
      return {1, SampleKind::signed_integer};
    case SampleType::uint16:
      return {2, SampleKind::unsigned_integer};
    case SampleType::int16:
      return {2, SampleKind::signed_integer};
    case SampleType::uint32:
      return {4, SampleKind::unsigned_integer};
    case SampleType::int32:
      return {4, SampleKind::signed_integer};
    case SampleType::float32:
      return {4, SampleKind::floating};
    case SampleType::float64:
      return {8, SampleKind::floating};
  }
  throw InputError("a mask's dtype is not one of SampleType's: give one of those");
}

void require_raw_size(const std::filesystem::path& path, const Coordinates& size, SampleType type) {
  const auto nodes = static_cast<std::uintmax_t>(size[0] * size[1] * size[2]);
  const std::uintmax_t found = std::filesystem::file_size(path);
  const std::uintmax_t wanted = nodes * layout_of(type).bytes;
  if (found == wanted) return;
  refuse_foreign_format(path);
  std::string fix =
      fmt::format("give one {} per node, with no header, or name another dtype",
                  type == SampleType::uint8 ? "byte" : name_of(type, sample_type_names()));
  for (const SampleType other :
       {SampleType::uint8, SampleType::uint16, SampleType::float32, SampleType::float64}) {
    if (found != nodes * layout_of(other).bytes) continue;
    fix = fmt::format("it has {} for each node, so give a dtype of that size, such as \"{}\"",
                      found / nodes, name_of(other, sample_type_names()));
  }
  throw InputError(fmt::format(
      "{} is not a PNG or TIFF, and as raw data it has {} bytes, but domain.size {} needs {}: {}",
      path.string(), found, sides_of(size), wanted, fix));
}

}  // namespace

void read_raw(const std::filesystem::path& path, const Coordinates& size, SampleType type,
              bool big_endian, const PlaneVisitor& visit) {
  require_raw_size(path, size, type);
  const SampleLayout layout = layout_of(type);
  const SampleReader sample = sample_reader(layout.bytes, layout.kind);
  const bool reverses = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
  std::ifstream file(path, std::ios::binary);
  std::vector<unsigned char> bytes(size[0] * size[1] * layout.bytes);
  Image plane{std::vector<double>(size[0] * size[1])};
  for (Index z = 0; z < size[2]; ++z) {
    if (!file.read(reinterpret_cast<char*>(bytes.data()),
                   static_cast<std::streamsize>(bytes.size())))
      throw_unreadable_image(path, "the disk failed");
    for (std::size_t i = 0; i < plane.levels.size(); ++i) {
      unsigned char* const first = &bytes[i * layout.bytes];
      if (reverses) std::reverse(first, first + layout.bytes);
      plane.levels[i] = sample(first);
      if (std::isfinite(plane.levels[i])) continue;
      throw InputError(
          fmt::format("{} holds a value that is not a finite number: check dtype and byte_order",
                      path.string()));
    }
    visit(plane);
  }
}

}  // namespace meniscus::detail
