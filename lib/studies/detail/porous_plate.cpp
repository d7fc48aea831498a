#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/studies/detail/porous_plate.hpp>
#include <meniscus/studies/detail/sample.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/support/math.hpp>
#include <utility>

namespace meniscus::detail::studies {
namespace {

constexpr double plate_angle = 30;
constexpr Index bar_width = 3;
constexpr double safety_factor = 0.7;

Index nodes_in(double widths, const Phases& phases) {
  return std::lround(widths * std::max(4.0, phases.fluid.interface_width));
}

/// Returns the capillary pressure that a slot of the plate safely holds, times its width.
double strength_of_slots(const Phases& phases) {
  return safety_factor * 2 * phases.fluid.surface_tension * std::cos(plate_angle * math::pi / 180);
}

/// Returns the axes along which the plate has room for holes.
std::vector<int> perforated_axes(const Domain& sample, int axis, const Phases& phases) {
  const Index narrowest = nodes_in(1, phases) + bar_width;
  std::vector<int> axes;
  for (int a = 0; a < static_cast<int>(sample.size.size()); ++a) {
    if (a != axis && sample.size[a] >= narrowest) axes.push_back(a);
  }
  if (!axes.empty()) return axes;
  throw InputError(fmt::format(
      "the sample is too narrow for a meniscus: give it {} nodes or more across the axis",
      narrowest));
}

/// Returns the plate from a layer on. The holes are slots in two dimensions, and squares in three.
Shape plate_of(const Grid& cell, int axis, const std::vector<int>& perforated, Index first_layer,
               Index hole) {
  const Coordinates& size = cell.size();
  std::array<std::vector<bool>, 3> is_bar;
  for (const int a : perforated) {
    const Index holes = size[a] / (hole + bar_width);
    is_bar.at(a).assign(size[a], true);
    for (Index i = 0; i < holes; ++i)
      std::fill_n(is_bar.at(a).begin() + ((2 * i + 1) * size[a] / holes - hole) / 2, hole, false);
  }
  std::vector<bool> pixels(cell.nodes());
  for (Index i = 0; i < cell.nodes(); ++i) {
    Coordinates node = cell.node_numbered(i);
    node[1] = size[1] - 1 - node[1];  // the rows of an image run against y
    const auto has_bar = [&](int a) -> bool { return is_bar.at(a)[node[a]]; };
    pixels[i] =
        node[axis] >= first_layer && std::any_of(perforated.begin(), perforated.end(), has_bar);
  }
  return {PixelDistance{std::make_shared<const std::vector<bool>>(std::move(pixels)), size}};
}

/// Walls that the sample shares with the reservoir are neutral there, or the wetting phase would
/// creep into it.
void add_reservoir_walls(Problem& cell, int axis, const Shape& reservoir) {
  for (int face = 0; face < 2 * static_cast<int>(cell.domain.size.size()); ++face) {
    Side wall;
    wall.at = static_cast<SidePlace>(face);
    const bool is_symmetry = std::any_of(cell.sides.begin(), cell.sides.end(), [&](const Side& x) {
      return x.at == wall.at && x.type == SideType::symmetry;
    });
    if (face / 2 == axis || cell.domain.periodic.at(face / 2) || is_symmetry) continue;
    wall.wall.contact_angle = 90;
    wall.shape = reservoir;
    cell.sides.push_back(wall);
  }
}

}  // namespace

PorousPlateCell::PorousPlateCell(const Problem& sample, int axis, const Phases& phases, Index width,
                                 double gauge_pressure)
    : hole_width(width),
      first_layer(nodes_in(2.5, phases)),
      end_layer(first_layer + sample.domain.size[axis]),
      liquid_layer(end_layer + nodes_in(2.5, phases) - 1),
      problem(moved_sample(sample, axis, first_layer)) {
  if (sample.domain.shift != Coordinates{})
    throw InputError("a sample with a domain.shift cannot be mounted on a plate: remove the shift");
  problem.domain.size[axis] = liquid_layer + 1;
  problem.domain.periodic.at(axis) = false;
  const std::vector<int> axes = perforated_axes(sample.domain, axis, phases);
  const auto plate_from = [&](Index layer) {
    return plate_of(Grid(problem.domain), axis, axes, layer, hole_width);
  };
  // The plate's face is wetted completely. Otherwise it would dry in the drainage, and the wetting
  // phase could not leave its holes again.
  problem.solids.push_back({plate_from(end_layer), {std::nullopt, phases.density(phases.wetting)}});
  const double angle = phases.wetting == Phase::liquid ? plate_angle : 180 - plate_angle;
  problem.solids.push_back({plate_from(end_layer + 1), {angle}});
  const auto hole = static_cast<double>(hole_width);
  plate_resistance = 12 * static_cast<double>(liquid_layer + 1 - end_layer) / (hole * hole);
  // A square duct has 2.37 times the friction of a slot.
  plate_resistance *= (axes.size() == 2 ? 2.37 : 1) * std::pow(1 + bar_width / hole, axes.size());

  Vector face{}, normal{};
  face.at(axis) = static_cast<double>(first_layer) - 0.5;
  normal.at(axis) = 1;
  const Shape reservoir = half_space(face, normal);
  add_reservoir_walls(problem, axis, reservoir);
  problem.initial.fill = phases.wetting;
  problem.initial.regions = {{phases.non_wetting, reservoir}};

  Side liquid_end, gas_end;
  liquid_end.at = static_cast<SidePlace>(2 * axis + 1);
  gas_end.at = static_cast<SidePlace>(2 * axis);
  if (phases.wetting == Phase::gas) {
    std::swap(liquid_end.at, gas_end.at);
    std::swap(liquid_layer, gas_layer);
  }
  liquid_end.type = SideType::pressure;
  liquid_end.phase = Phase::liquid;
  liquid_end.gauge_pressure = gauge_pressure;
  gas_end.type = SideType::symmetry;
  problem.sides.insert(problem.sides.begin(), {liquid_end, gas_end});
}

Index hole_width_for(double pressure, const Domain& sample, int axis, const Phases& phases) {
  const std::vector<int> axes = perforated_axes(sample, axis, phases);
  Index widest = nodes_in(3, phases);
  for (const int a : axes) widest = std::min(widest, sample.size[a] - bar_width);
  // A square holds nearly twice the pressure of a slot.
  const double width = (axes.size() == 2 ? 1.8 : 1) * strength_of_slots(phases) / pressure;
  return std::max(nodes_in(1, phases),
                  static_cast<Index>(std::min(width, static_cast<double>(widest))));
}

double highest_safe_pressure(const Phases& phases) {
  return std::min(strength_of_slots(phases) / static_cast<double>(nodes_in(1, phases)),
                  safety_factor * phases.tensile_strength());
}

}  // namespace meniscus::detail::studies
