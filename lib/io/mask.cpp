#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/image.hpp>
#include <meniscus/io/detail/names.hpp>
#include <meniscus/io/mask.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using namespace detail;

void read_raw(const std::filesystem::path& path, const Coordinates& size,
              const PlaneVisitor& visit) {
  const auto nodes = static_cast<std::uintmax_t>(size[0] * size[1] * size[2]);
  if (std::filesystem::file_size(path) != nodes) {
    throw InputError(
        fmt::format("{} is no PNG or TIFF, and as raw data it has {} bytes, but domain.size {} "
                    "needs {}: give one byte a node",
                    path.string(), std::filesystem::file_size(path), sides_of(size), nodes));
  }
  std::ifstream file(path, std::ios::binary);
  std::vector<unsigned char> plane(size[0] * size[1]);
  for (Index z = 0; z < size[2]; ++z) {
    if (!file.read(reinterpret_cast<char*>(plane.data()), size[0] * size[1])) {
      throw_unreadable_image(path, "the disk failed");
    }
    visit({{plane.begin(), plane.end()}});
  }
}

void read_planes(const std::filesystem::path& path, const Coordinates& size,
                 const PlaneVisitor& visit) {
  const std::string start = read_bytes(path, 4);
  if (start == "\x89PNG") return visit(read_png(path, size));
  for (const char* tiff : {"II*\0", "MM\0*", "II+\0", "MM\0+"}) {
    if (start == std::string(tiff, 4)) return read_tiff(path, size, visit);
  }
  const std::string extension = folded(path.extension().string());
  if (extension == ".png" || extension == ".tif" || extension == ".tiff") {
    throw_unreadable_image(path, "it is not what its name says");
  }
  read_raw(path, size, visit);
}

std::vector<bool> dark_pixels(const std::filesystem::path& path, const Coordinates& size) {
  float lightest = 0;
  read_planes(path, size, [&](const Image& plane) {
    lightest = std::max(lightest, *std::max_element(plane.levels.begin(), plane.levels.end()));
  });
  float white = 65535;
  if (lightest <= 255) white = lightest <= 1 ? 1 : 255;
  std::vector<bool> dark;
  dark.reserve(size[0] * size[1] * size[2]);
  read_planes(path, size, [&](const Image& plane) {
    for (std::size_t i = 0; i < plane.levels.size(); ++i) {
      const float darkness =
          plane.zero_is_white ? plane.levels[i] / white : 1 - plane.levels[i] / white;
      dark.push_back(darkness * (plane.opacities.empty() ? 1 : plane.opacities[i]) > 0.5F);
    }
  });
  return dark;
}

}  // namespace

Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size) {
  const Coordinates n = Grid(Domain{size}).size();
  const auto dark = std::make_shared<const std::vector<bool>>(dark_pixels(path, n));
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
