#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/surface.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using namespace detail;

template <class Visit>
void for_each_offset(const Coordinates& count, const Vector& step, const Visit& visit) {
  for (Index n = 0; n < count[0] * count[1] * count[2]; ++n) {
    const Vector copy =
        position_of({n % count[0], n / count[0] % count[1], n / count[0] / count[1]});
    visit(Vector{copy[0] * step[0], copy[1] * step[1], copy[2] * step[2]});
  }
}

std::optional<Vector> center_of_symmetry(const Shape& shape) {
  if (const auto* box = shape.distance.target<BoxDistance>())
    return scaled(moved(box->min, box->max, 1), 0.5);
  const auto* cylinder = shape.distance.target<CylinderDistance>();
  const bool is_slanted = cylinder != nullptr && std::count(cylinder->unit_axis.begin(),
                                                            cylinder->unit_axis.end(), 0) != 2;
  return is_slanted ? std::nullopt : given_center(shape);
}

/// The copies end at the image's edges, as the image itself does.
PixelDistance repeated_pixels(const PixelDistance& mask, const Coordinates& count,
                              const Vector& step) {
  std::vector<bool> pixels = *mask.inside;
  Index stride = 1;
  for (std::size_t a = 0; a < 3; stride *= mask.size[a++]) {
    if (count[a] == 1) continue;
    if (step[a] != std::rint(step[a]))
      throw InputError(
          fmt::format("an image repeats every {} pixels: give a step of whole pixels", step[a]));
    const auto length = static_cast<double>(mask.size[a]);
    // The rows of an image run against y.
    const auto shift = static_cast<Index>(std::clamp(a == 1 ? -step[a] : step[a], -length, length));
    const std::vector<bool> first = pixels;
    for (Index n = 0; n < static_cast<Index>(first.size()); ++n) {
      for (Index copy = 1; first[n] && copy < count[a]; ++copy) {
        const Index place = n / stride % mask.size[a] + copy * shift;
        if (place < 0 || place >= mask.size[a]) break;
        pixels[n + copy * shift * stride] = true;
      }
    }
  }
  return {std::make_shared<const std::vector<bool>>(std::move(pixels)), mask.size};
}

/// The copies form one mesh, whose search then serves them all.
MeshDistance repeated_mesh(MeshDistance one, const Coordinates& count, const Vector& step) {
  const TriangleMesh& mesh = one.surface->mesh();
  const auto all = mesh.triangles.size() * static_cast<std::size_t>(count[0] * count[1] * count[2]);
  if (all > most_triangles) {
    throw InputError(fmt::format(
        "the copies of the mesh have {} triangles, and the limit is {}: export a coarser mesh", all,
        most_triangles));
  }
  std::vector<Corners> triangles;
  for_each_offset(count, step, [&](const Vector& offset) {
    for (const Shell& shell : mesh.shells) {
      for (std::size_t t = shell.first; t < shell.end - shell.wide_patches; ++t) {
        for (Vector& corner : triangles.emplace_back(mesh.corners(mesh.triangles[t])))
          corner = moved(corner, offset, 1 / one.scale);
      }
    }
  });
  try {
    one.surface = std::make_shared<const Surface>(std::move(triangles), Rotation(), 1 / one.scale);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the repeated mesh {}", error.what()));
  }
  return one;
}

void check_repeat(const Coordinates& count, const Vector& step) {
  require_vector(step, 3, "the step of a repeat");
  const Vector copies = position_of(count);
  if (*std::min_element(count.begin(), count.end()) < 1 ||
      copies[0] * copies[1] * copies[2] > 1e6) {
    throw InputError(fmt::format(
        "a repeat has {} copies: give at least 1 along each axis, and at most a million in all",
        fmt::join(count, " x ")));
  }
  for (std::size_t a = 0; a < 3; ++a) {
    if (count[a] == 1 || step[a] != 0) continue;
    throw InputError(fmt::format(
        "a repeat has {} copies along {}, but the step 0: give the distance from one to the next",
        count[a], "xyz"[a]));
  }
}

}  // namespace

Vector detail::RepeatedDistance::in_first_copy(const Vector& point) const {
  Vector nearest = point;
  if (center) {
    for (std::size_t a = 0; a < 3; ++a) {
      if (count[a] == 1) continue;
      const double copy = std::rint((point[a] - (*center)[a]) / step[a]);
      nearest[a] -= std::clamp(copy, 0.0, static_cast<double>(count[a] - 1)) * step[a];
    }
    return nearest;
  }
  double least = HUGE_VAL;
  for_each_offset(count, step, [&](const Vector& offset) {
    const double trial = one.distance(difference(point, offset));
    if (trial < least) std::tie(least, nearest) = std::pair(trial, difference(point, offset));
  });
  return nearest;
}

Shape repeated(Shape shape, Coordinates count, const Vector& step) {
  if (!shape.distance) throw InputError("the shape to repeat is empty: give one");
  if (count[2] == 0) count[2] = 1;
  check_repeat(count, step);
  if (const auto* mask = shape.distance.target<PixelDistance>()) {
    shape.distance = repeated_pixels(*mask, count, step);
  } else if (const auto* mesh = shape.distance.target<MeshDistance>()) {
    shape.distance = repeated_mesh(*mesh, count, step);
  } else {
    shape.distance = RepeatedDistance{{shape.distance}, count, step, center_of_symmetry(shape)};
  }
  return shape;
}

}  // namespace meniscus
