#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/image.hpp>
#include <meniscus/io/detail/names.hpp>
#include <meniscus/io/mask.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace detail {

void require_image_size(const std::filesystem::path& path, const Coordinates& found,
                        const Coordinates& wanted) {
  if (found == wanted) return;
  const auto text = [](const Coordinates& size) {
    return fmt::to_string(fmt::join(size.begin(), size.end() - (size[2] == 1 ? 1 : 0), " x "));
  };
  const bool transposed = std::is_permutation(found.begin(), found.end(), wanted.begin());
  throw InputError(fmt::format(
      "{} is {} pixels, but domain.size is {}: {}", path.string(), text(found), text(wanted),
      transposed ? "they are transposed, so swap the entries of domain.size"
                 : "make them the same"));
}

void throw_unreadable_image(const std::filesystem::path& path, const std::string& reason) {
  throw InputError(fmt::format("{} cannot be read as a mask ({}): save it again as a plain PNG",
                               path.string(), reason));
}

}  // namespace detail

namespace {

using namespace detail;

Image read_raw(const std::filesystem::path& path, const Coordinates& size) {
  const auto nodes = static_cast<std::uintmax_t>(size[0] * size[1] * size[2]);
  if (std::filesystem::file_size(path) != nodes) {
    throw InputError(
        fmt::format("{} is no PNG or TIFF, and as raw data it has {} bytes, but domain.size {} x "
                    "{} needs {}: give "
                    "one byte a node",
                    path.string(), std::filesystem::file_size(path), size[0], size[1], nodes));
  }
  Image image;
  for (const char byte : read_bytes(path, nodes))
    image.levels.push_back(static_cast<unsigned char>(byte));
  return image;
}

Image read_image(const std::filesystem::path& path, const Coordinates& size) {
  const std::string start = read_bytes(path, 4);
  if (start == "\x89PNG") return read_png(path, size);
  for (const char* tiff : {"II*\0", "MM\0*", "II+\0", "MM\0+"}) {
    if (start == std::string(tiff, 4)) return read_tiff(path, size);
  }
  const std::string extension = folded(path.extension().string());
  if (extension == ".png" || extension == ".tif" || extension == ".tiff") {
    throw_unreadable_image(path, "it is not what its name says");
  }
  return read_raw(path, size);
}

std::vector<bool> dark_pixels(const Image& image) {
  const float lightest = *std::max_element(image.levels.begin(), image.levels.end());
  float white = 65535;
  if (lightest <= 255) white = lightest <= 1 ? 1 : 255;
  std::vector<bool> dark(image.levels.size());
  for (std::size_t i = 0; i < dark.size(); ++i) {
    const float darkness =
        image.zero_is_white ? image.levels[i] / white : 1 - image.levels[i] / white;
    dark[i] = darkness * (image.opacities.empty() ? 1 : image.opacities[i]) > 0.5F;
  }
  return dark;
}

}  // namespace

Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size) {
  const Coordinates n = Grid(Domain{size}).size();
  const auto dark = std::make_shared<const std::vector<bool>>(dark_pixels(read_image(path, n)));
  if (std::find(dark->begin(), dark->end(), false) == dark->end()) {
    throw InputError(fmt::format(
        "every pixel of {} is dark: give the fluid the level 1, 255 or 65535", path.string()));
  }
  // A step at each pixel's edge, so that every wall lies halfway between two nodes.
  return {[dark, n](const Vector& x) {
    const auto pixel = [&](std::size_t a) {
      return std::clamp<Index>(static_cast<Index>(std::floor(x[a] + 0.5)), 0, n[a] - 1);
    };
    return (*dark)[pixel(0) + n[0] * (n[1] - 1 - pixel(1) + n[1] * pixel(2))] ? -0.5 : 0.5;
  }};
}

}  // namespace meniscus
