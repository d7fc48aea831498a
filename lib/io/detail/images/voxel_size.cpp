#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/io/detail/images/voxel_size.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

using Sides = std::vector<double>;

// Beyond these limits a unit is more likely to be wrong than the voxel to be so.
constexpr double most_stated_ratio = 20;
constexpr double most_given_ratio = 1000;

/// A scanner states more digits than a user types.
bool is_same_length(double a, double b) { return std::abs(a / b - 1) <= 0.01; }

Sides in_units_of(Sides sides, double unit) {
  for (double& side : sides) side /= unit;
  return sides;
}

Sides given_in_spacings(const std::filesystem::path& path, const MaskOptions& options,
                        std::size_t axes) {
  Sides sides = options.voxel_size;
  if (sides.size() == 1) sides.resize(axes, sides[0]);
  if (sides.size() < axes || sides.size() > 3) {
    throw InputError(fmt::format("voxel_size has {} entries, but {} has {} axes: give one for each",
                                 sides.size(), path.string(), axes));
  }
  sides.resize(axes);
  sides = in_units_of(sides, options.spacing.value_or(1));
  for (const double side : sides) {
    if (side >= 1 / most_given_ratio && side <= most_given_ratio) continue;
    throw InputError(fmt::format(
        "voxel_size makes a voxel of {} {:g} node spacings long: give it in {}", path.string(),
        side,
        options.spacing ? "metres" : "node spacings, or in metres together with units.spacing"));
  }
  return sides;
}

/// Suggests the voxel_size that means what a file states.
std::string as_key(const Sides& sides, const std::optional<double>& spacing, bool in_metres) {
  const double shortest = *std::min_element(sides.begin(), sides.end());
  const double unit = spacing && in_metres ? 1 : shortest / spacing.value_or(1);
  return fmt::format("voxel_size = [{:g}]", fmt::join(in_units_of(sides, unit), ", "));
}

Sides stated_in_spacings(const std::filesystem::path& path, const std::optional<double>& spacing,
                         const StatedVoxel& stated, std::size_t axes) {
  Sides sides(stated.sides.begin(), stated.sides.begin() + (stated.sides[2] > 0 ? axes : 2));
  const std::string statement = fmt::format("{} states voxels of {:g}{}", path.string(),
                                            fmt::join(sides, " x "), stated.in_metres ? " m" : "");
  if (sides.size() == 3 && stated.has_default_depth && !is_same_length(sides[2], sides[0])) {
    throw InputError(fmt::format(
        "{}, but the last is ImageJ's default, which may never have been set: give {} if it is "
        "right, or {} for cubes",
        statement, as_key(sides, spacing, stated.in_metres),
        as_key(Sides(3, sides[0]), spacing, stated.in_metres)));
  }
  const double shortest = *std::min_element(sides.begin(), sides.end());
  if (!(*std::max_element(sides.begin(), sides.end()) / shortest <= most_stated_ratio)) {
    throw InputError(fmt::format("{}, which is unlikely: give the true size, such as {}", statement,
                                 as_key(Sides(axes, 1), spacing, false)));
  }
  double unit = spacing ? sides[0] : shortest;
  if (spacing && stated.in_metres) {
    const auto side = std::find_if(sides.begin(), sides.end(),
                                   [&](double length) { return is_same_length(length, *spacing); });
    if (side == sides.end()) {
      sides.resize(axes, shortest);
      throw InputError(fmt::format(
          "{}, but units.spacing is {:g} m: give units.spacing = {:g}, or {} to resample the image "
          "to your spacing, or the true voxel_size if the file is wrong",
          statement, *spacing, shortest, as_key(sides, spacing, true)));
    }
    unit = *side;
  }
  for (double& side : sides) side = is_same_length(side, unit) ? 1 : side / unit;
  return sides;
}

}  // namespace

Coordinates resampled_size(const std::filesystem::path& path, const MaskOptions& options,
                           const StatedVoxel& stated, const Coordinates& voxels) {
  // A single slice stays two-dimensional, however thick it is.
  const std::size_t axes = voxels[2] == 1 ? 2 : 3;
  Sides sides;
  if (!options.voxel_size.empty()) {
    sides = given_in_spacings(path, options, axes);
  } else if (stated.sides[0] > 0) {
    sides = stated_in_spacings(path, options.spacing, stated, axes);
  }
  Coordinates nodes = voxels;
  for (std::size_t a = 0; a < sides.size(); ++a)
    nodes[a] = std::max<Index>(1, std::llround(static_cast<double>(voxels[a]) * sides[a]));
  return nodes;
}

}  // namespace meniscus::detail
