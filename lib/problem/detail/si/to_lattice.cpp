#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/rigid_motion.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/detail/si/to_lattice.hpp>

namespace meniscus::detail {
namespace {

/// Masks and meshes are laid on the grid when they are read.
bool counts_nodes(const Shape& shape) {
  if (const auto* copies = shape.distance.target<RepeatedDistance>())
    return counts_nodes(copies->one);
  if (const auto* mesh = shape.distance.target<MeshDistance>()) {
    const double size = norm(mesh->bounds().sides());
    if (size >= 1) return true;
    throw InputError(
        fmt::format("a mesh is {:.3g} nodes across, and meshes count nodes also in SI: divide its "
                    "scale and its offset by the spacing",
                    size));
  }
  return is_any_of<PixelDistance, SampledDistance, PartDistance>(shape);
}

/// Converts the parts of a problem in place.
class Converter {
 public:
  explicit Converter(const Units& units) : units_(units) {}

  /// A count of steps stays as it is.
  void convert(const std::vector<Parameter>& parameters) const {
    for (const Parameter& parameter : parameters) {
      if (parameter.quantity == Quantity::number || parameter.quantity == Quantity::time) continue;
      std::visit([&](const auto& slot) { convert_slot(slot, parameter.quantity); }, parameter.slot);
    }
  }

  /// A built-in shape stays built in, and so keeps the threads and the k-d tree.
  void convert(Shape& shape) const {
    auto& distance = shape.distance;
    if (counts_nodes(shape)) return;
    if (auto* ball = distance.target<BallDistance>()) return lengths(ball->center, ball->radius);
    if (auto* oval = distance.target<EllipsoidDistance>())
      return lengths(oval->center, oval->radii);
    if (auto* box = distance.target<BoxDistance>()) return lengths(box->min, box->max);
    if (auto* half = distance.target<HalfSpaceDistance>()) return lengths(half->point);
    if (auto* rod = distance.target<CylinderDistance>()) return lengths(rod->center, rod->radius);
    if (auto* copies = distance.target<RepeatedDistance>()) {
      convert(copies->one);
      lengths(copies->step);
      distance = repeated(copies->one, copies->count, copies->step).distance;
      return;
    }
    convert_function(distance, Quantity::length);
  }

  void convert(Wall& wall) const {
    auto* const motion = wall.velocity.target<RigidMotion>();
    if (motion == nullptr) return convert_function(wall.velocity, Quantity::velocity);
    convert(motion->shape);
    lengths(motion->center, motion->radius);
    convert_slot(&motion->velocity, Quantity::velocity);
    convert_slot(&motion->angular_velocity, Quantity::rate);
  }

  void convert(Solid& solid) const {
    convert(parameters_of(solid.wall));
    convert(solid.wall);
    convert(solid.shape);
    if (solid.torque_center) lengths(*solid.torque_center);
  }

  void convert(Side& side) const {
    convert(parameters_of(side));
    convert(side.wall);
    if (side.shape) convert(*side.shape);
  }

  void convert(Initial& initial) const {
    for (Region& region : initial.regions) {
      convert(parameters_of(region));
      convert(region.shape);
    }
    convert_function(initial.temperature, Quantity::temperature);
    wrap(initial.state, [density = units_.density, speed = unit_of(Quantity::velocity, units_),
                         temperature = units_.critical_temperature,
                         pressure = unit_of(Quantity::pressure, units_)](const NodeState& state) {
      return NodeState{state.density / density, scaled(state.velocity, 1 / speed),
                       state.temperature / temperature, state.pressure / pressure,
                       state.liquid_fraction};
    });
  }

  void convert_function(std::function<double(const Vector&)>& function, Quantity quantity) const {
    wrap(function, [unit = unit_of(quantity, units_)](double value) { return value / unit; });
  }

  void convert_function(std::function<Vector(const Vector&)>& function, Quantity quantity) const {
    wrap(function, [unit = unit_of(quantity, units_)](const Vector& value) {
      return scaled(value, 1 / unit);
    });
  }

 private:
  /// Gives a user's function its position in metres, and converts its result.
  template <class Function, class Convert>
  void wrap(Function& function, const Convert& convert_result) const {
    if (!function) return;
    function = [in_si = function, convert_result, spacing = units_.spacing](const Vector& node) {
      return convert_result(in_si(scaled(node, spacing)));
    };
  }

  template <class... Lengths>
  void lengths(Lengths&... values) const {
    (convert_slot(&values, Quantity::length), ...);
  }

  void convert_slot(double* value, Quantity quantity) const {
    *value = to_lattice(*value, unit_of(quantity, units_));
  }
  void convert_slot(std::optional<double>* value, Quantity quantity) const {
    if (*value) convert_slot(&**value, quantity);
  }
  void convert_slot(Vector* vector, Quantity quantity) const {
    for (double& value : *vector) convert_slot(&value, quantity);
  }
  void convert_slot(const ChoiceSlot& choice, Quantity quantity) const {
    const Scalar value = choice.value();
    if (const auto* number = std::get_if<double>(&value))
      choice.set_number(to_lattice(*number, unit_of(quantity, units_)));
  }
  template <class Unitless>
  void convert_slot(Unitless* /*count, flag or path*/, Quantity /*quantity*/) const {}

  Units units_;
};

}  // namespace

double to_lattice(double value, double unit) {
  if (!std::isfinite(value)) return value;
  return std::strtod(fmt::format("{:.13g}", value / unit).c_str(), nullptr);
}

Index steps_of_time(double seconds, const Units& units, const std::string& name) {
  const double steps = to_lattice(seconds, units.time_step);
  if (!(steps >= 0 && steps <= 1e15)) {
    throw InputError(fmt::format("{} is {}: give a number from 0 to {:.2g}, in s", name, seconds,
                                 0.9e15 * units.time_step));
  }
  return steps > 0 ? std::max<Index>(1, std::llround(steps)) : 0;
}

Problem to_lattice(Problem problem, const Units& units) {
  const Converter converter(units);
  Execution execution;
  for (const ParameterTable& table : parameters_of(problem, execution))
    converter.convert(table.parameters);
  converter.convert(problem.domain.wall);
  converter.convert(problem.initial);
  converter.convert_function(problem.force.field, Quantity::force_density);
  for (Solid& solid : problem.solids) converter.convert(solid);
  for (Side& side : problem.sides) converter.convert(side);
  problem.units = units;
  return problem;
}

}  // namespace meniscus::detail
