#include "porous_plate.hpp"

#include "sample.hpp"

namespace meniscus::apps {
namespace {

constexpr double plate_angle = 30;
constexpr Index bar_width = 3;
constexpr double safety_factor = 0.7;

Index nodes_in(double widths, const Phases& phases) {
  return std::lround(widths * std::max(4.0, phases.interface_width()));
}

/// Returns the capillary pressure that a slot of the plate safely holds, times its width.
double strength_of_slots(const Phases& phases) {
  return safety_factor * 2 * phases.surface_tension() * std::cos(plate_angle * math::pi / 180);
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

/// Moves a shape of the sample along the axis, and cuts it off at the sample's two ends.
Shape mounted(Shape shape, const Domain& sample, int axis, Index first_layer) {
  const auto length = static_cast<double>(sample.size[axis]);
  const bool has_images = shape.repeats && sample.periodic.at(axis);
  shape.distance = [given = shape, axis, length, has_images, first_layer](Vector x) {
    x[axis] -= static_cast<double>(first_layer);
    const double beyond_ends = std::max(-0.5 - x[axis], x[axis] - (length - 0.5));
    double distance = given.distance(x);
    if (has_images) {
      x[axis] += length;
      distance = std::min(distance, given.distance(x));
      x[axis] -= 2 * length;
      distance = std::min(distance, given.distance(x));
    }
    return given.inverted ? std::min(distance, -beyond_ends) : std::max(distance, beyond_ends);
  };
  return shape;
}

/// The holes are slots in two dimensions, and squares in three.
Solid plate_of(const Domain& sample, int axis, Index first_layer, Index hole,
               const Phases& phases) {
  std::array<std::vector<bool>, 3> is_open;
  for (const int a : perforated_axes(sample, axis, phases)) {
    const Index holes = sample.size[a] / (hole + bar_width);
    is_open.at(a).resize(sample.size[a]);
    for (Index i = 0; i < holes; ++i) {
      const Index first = ((2 * i + 1) * sample.size[a] / holes - hole) / 2;
      std::fill_n(is_open.at(a).begin() + first, hole, true);
    }
  }
  Solid plate;
  plate.shape.distance = [is_open, axis, first_layer](const Vector& x) {
    if (x[axis] < static_cast<double>(first_layer) - 0.5) return 0.5;
    for (std::size_t a = 0; a < 3; ++a) {
      const auto size = static_cast<Index>(is_open[a].size());
      if (size > 0 && !is_open[a][std::clamp<Index>(std::lround(x[a]), 0, size - 1)]) return -0.5;
    }
    return 0.5;
  };
  plate.wall.contact_angle = phases.wetting() == Phase::liquid ? plate_angle : 180 - plate_angle;
  return plate;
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

PorousPlateCell::PorousPlateCell(const Problem& sample, int axis, const Phases& phases,
                                 Index hole_width, double gauge_pressure)
    : problem(sample),
      first_layer(nodes_in(2.5, phases)),
      end_layer(first_layer + sample.domain.size[axis]),
      liquid_layer(end_layer + nodes_in(2.5, phases) - 1) {
  if (sample.domain.shift != Coordinates{})
    throw InputError("a sample with a domain.shift cannot be mounted on a plate: remove the shift");
  problem.domain.size[axis] = liquid_layer + 1;
  problem.domain.periodic.at(axis) = false;
  for (Solid& solid : problem.solids) {
    const Shape shape =
        sample.domain.periodic.at(axis) ? solid.shape : with_open_ends(solid.shape, sample, axis);
    solid.shape = mounted(shape, sample.domain, axis, first_layer);
  }
  for (Side& side : problem.sides) {
    if (side.shape) side.shape = mounted(*side.shape, sample.domain, axis, first_layer);
  }
  // The plate's face is wetted completely. Otherwise it would dry in the drainage, and the wetting
  // phase could not leave its holes again.
  Solid plate_face = plate_of(sample.domain, axis, end_layer, hole_width, phases);
  plate_face.wall = {std::nullopt, phases.density(phases.wetting()), nullptr};
  problem.solids.push_back(plate_face);
  problem.solids.push_back(plate_of(sample.domain, axis, end_layer + 1, hole_width, phases));
  const auto hole = static_cast<double>(hole_width);
  plate_resistance = 12 * static_cast<double>(liquid_layer + 1 - end_layer) / (hole * hole);
  const std::size_t axes = perforated_axes(sample.domain, axis, phases).size();
  // A square duct has 2.37 times the friction of a slot.
  plate_resistance *= (axes == 2 ? 2.37 : 1) * std::pow(1 + bar_width / hole, axes);

  Vector face{}, normal{};
  face.at(axis) = static_cast<double>(first_layer) - 0.5;
  normal.at(axis) = 1;
  const Shape reservoir = half_space(face, normal);
  add_reservoir_walls(problem, axis, reservoir);
  problem.initial.fill = phases.wetting();
  problem.initial.regions = {{phases.non_wetting(), reservoir}};

  Side liquid_end, gas_end;
  liquid_end.at = static_cast<SidePlace>(2 * axis + 1);
  gas_end.at = static_cast<SidePlace>(2 * axis);
  if (phases.wetting() == Phase::gas) {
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

}  // namespace meniscus::apps
