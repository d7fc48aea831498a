#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <memory>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct SampleLayout {
  int bytes;
  SampleKind kind;
};

SampleLayout layout_of(SampleType type) {
  static const std::map<SampleType, SampleLayout> layouts{
      {SampleType::uint8, {1, SampleKind::unsigned_integer}},
      {SampleType::int8, {1, SampleKind::signed_integer}},
      {SampleType::uint16, {2, SampleKind::unsigned_integer}},
      {SampleType::int16, {2, SampleKind::signed_integer}},
      {SampleType::uint32, {4, SampleKind::unsigned_integer}},
      {SampleType::int32, {4, SampleKind::signed_integer}},
      {SampleType::float32, {4, SampleKind::floating}},
      {SampleType::float64, {8, SampleKind::floating}}};
  if (layouts.count(type) != 0) return layouts.at(type);
  throw InputError("a mask's dtype is not one of SampleType's: give one of those");
}

SampleType type_of_raw(const ImageStorage& storage) {
  return storage.dtype.value_or(storage.default_dtype);
}

double bytes_of_values(const Coordinates& size, SampleType type) {
  return pixels_in(size) * layout_of(type).bytes;
}

/// Lists the keys with which a file of this length would have the size that is asked for.
std::string fixes_for_length(double length, const ImageStorage& storage) {
  const SampleType own = type_of_raw(storage);
  const auto header_with = [&](SampleType type) -> std::optional<double> {
    const double header = length - bytes_of_values(*storage.size, type);
    const bool is_plausible = header >= 0 && header <= std::max(65536.0, length / 10);
    return is_plausible ? std::optional(header) : std::nullopt;
  };
  std::vector<std::string> fixes;
  // The widest type that fits leaves the shortest header.
  for (const SampleType type :
       {SampleType::float64, SampleType::float32, SampleType::uint16, SampleType::uint8}) {
    const std::optional<double> header = header_with(type);
    if (!header) continue;
    if (layout_of(type).bytes == layout_of(own).bytes) break;
    fixes.push_back(fmt::format("if a value has {} bits, give a dtype such as \"{}\"{}",
                                8 * layout_of(type).bytes, name_of(type, sample_type_names()),
                                *header == static_cast<double>(storage.header_bytes)
                                    ? ""
                                    : fmt::format(" and header_bytes = {:.0f}", *header)));
    break;
  }
  if (const std::optional<double> header = header_with(own))
    fixes.push_back(fmt::format("if the rest is a header, give header_bytes = {:.0f}", *header));
  fixes.emplace_back(fixes.empty() ? "correct the size, dtype or header_bytes"
                                   : "otherwise correct the size");
  return fmt::format("{}", fmt::join(fixes, "; "));
}

[[noreturn]] void refuse_raw_size(const std::filesystem::path& path, const ImageStorage& storage) {
  const std::uintmax_t found = std::filesystem::file_size(path);
  const std::string fault =
      storage.size ? fmt::format("it has {} bytes, but {} {} needs {:.0f}: {}", found,
                                 storage.size_is_of_domain ? "domain.size" : "the size",
                                 sides_of(*storage.size),
                                 bytes_of_values(*storage.size, type_of_raw(storage)),
                                 fixes_for_length(static_cast<double>(found), storage))
                   : fmt::format(
                         "its {} bytes do not tell its size: give size = [columns, rows, slices] "
                         "beside the file",
                         found);
  throw InputError(
      fmt::format("{} is taken for raw data, unless you give it an extension such as .tif, .npy, "
                  ".h5 or .txt. As raw data {}",
                  path.string(), fault));
}

class SamplePlanes {
 public:
  SamplePlanes(const std::filesystem::path& path, const SampleArray& array)
      : path_(path), array_(array), file_(path, std::ios::binary) {}

  Image read(Index z) {
    const Index pixels = array_.size[0] * array_.size[1];
    if (z >= end_) load_from(z);
    const SampleReader sample = sample_reader(array_.bytes, array_.kind);
    const bool reverses = array_.big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    Image plane{std::vector<double>(pixels)};
    unsigned char* bytes = &loaded_[(z - first_) * pixels * array_.bytes];
    for (double& level : plane.levels) {
      if (reverses) std::reverse(bytes, bytes + array_.bytes);
      level = sample(bytes);
      bytes += array_.bytes;
      if (std::isfinite(level)) continue;
      throw InputError(fmt::format(
          "{} holds a value that is not a finite number: replace it, or check dtype and byte_order",
          path_.string()));
    }
    return plane;
  }

 private:
  void read_at(Index sample, std::vector<unsigned char>& bytes) {
    file_.seekg(array_.offset + sample * array_.bytes);
    if (!file_.read(reinterpret_cast<char*>(bytes.data()),
                    static_cast<std::streamsize>(bytes.size())))
      throw_unreadable_image(path_, "the disk failed");
  }

  void load_from(Index z) {
    const auto [columns, rows, planes] = array_.size;
    const Index bytes = array_.bytes;
    // In Fortran's order a plane is spread over the whole file, which is then read up to 8 times.
    const Index at_once =
        array_.is_transposed
            ? std::max((planes + 7) / 8, (Index{16} << 20) / (columns * rows * bytes))
            : 1;
    first_ = z;
    end_ = std::min(planes, z + at_once);
    loaded_.resize((end_ - first_) * columns * rows * bytes);
    if (!array_.is_transposed) return read_at(z * columns * rows, loaded_);
    std::vector<unsigned char> column(rows * planes * bytes);
    for (Index x = 0; x < columns; ++x) {
      read_at(x * rows * planes, column);
      for (Index k = first_; k < end_; ++k) {
        for (Index y = 0; y < rows; ++y) {
          std::copy_n(&column[(k + planes * y) * bytes], bytes,
                      &loaded_[(x + columns * (y + rows * (k - first_))) * bytes]);
        }
      }
    }
  }

  std::filesystem::path path_;
  SampleArray array_;
  std::ifstream file_;
  std::vector<unsigned char> loaded_;  // the planes from first_ to just before end_
  Index first_ = 0, end_ = 0;
};

}  // namespace

ImageFile open_samples(const std::filesystem::path& path, const SampleArray& array) {
  if (sample_reader(array.bytes, array.kind) == nullptr)
    throw_unreadable_image(path, "its values are of an unsupported type");
  const double needed =
      static_cast<double>(array.offset) + pixels_in(array.size) * static_cast<double>(array.bytes);
  const std::uintmax_t found = std::filesystem::file_size(path);
  if (array.offset < 0 || needed > static_cast<double>(found)) {
    throw_unreadable_image(path, fmt::format("it has {} bytes, but its {} values need {:.0f}",
                                             found, sides_of(array.size), needed));
  }
  const auto planes = std::make_shared<SamplePlanes>(path, array);
  return {array.size, [planes](Index z) { return planes->read(z); }};
}

bool fits_as_raw(const std::filesystem::path& path, const ImageStorage& storage) {
  return storage.size && static_cast<double>(storage.header_bytes) +
                                 bytes_of_values(*storage.size, type_of_raw(storage)) ==
                             static_cast<double>(std::filesystem::file_size(path));
}

ImageFile open_raw(const std::filesystem::path& path, const ImageStorage& storage) {
  if (!storage.size || !fits_as_raw(path, storage)) refuse_raw_size(path, storage);
  const SampleLayout layout = layout_of(type_of_raw(storage));
  return open_samples(
      path, {storage.header_bytes, *storage.size, layout.bytes, layout.kind, storage.big_endian});
}

}  // namespace meniscus::detail
