#include "convert/arrays.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>

namespace meniscus::python {
namespace {

template <class Value>
using Values = nb::ndarray<const Value, nb::c_contig, nb::device::cpu>;

template <class Value>
Values<Value> values_from(nb::handle array, const char* type, const std::string& name) {
  try {
    return nb::cast<Values<Value>>(
        nb::module_::import_("numpy").attr("ascontiguousarray")(array, type));
  } catch (const nb::python_error& error) {
    if (!error.matches(PyExc_ValueError) && !error.matches(PyExc_TypeError)) throw;
    refuse(array, name, "an array of numbers");
  }
}

template <class Value>
Size shape_of(const Values<Value>& values) {
  return {values.shape_ptr(), values.shape_ptr() + values.ndim()};
}

Size reversed(const Size& size) { return {size.rbegin(), size.rend()}; }

[[noreturn]] void refuse_shape(const Size& shape, const Size& wanted, const std::string& name) {
  throw InputError(fmt::format(
      "{} has the shape ({}): give it the shape ({}), with the axes in the order z, y, x", name,
      fmt::join(shape, ", "), fmt::join(wanted, ", ")));
}

Coordinates padded(const Size& size) {
  return {size.at(0), size.at(1), size.size() == 3 ? size[2] : 1};
}

}  // namespace

bool is_array(nb::handle value) { return nb::hasattr(value, "__array__"); }

std::vector<double> scalars_from(nb::handle array, const Size& size, const std::string& name) {
  const auto values = values_from<double>(array, "float64", name);
  if (shape_of(values) != reversed(size)) refuse_shape(shape_of(values), reversed(size), name);
  return {values.data(), values.data() + values.size()};
}

std::vector<Vector> vectors_from(nb::handle array, const Size& size, const std::string& name) {
  const auto values = values_from<double>(array, "float64", name);
  const Size shape = shape_of(values);
  const std::size_t components = !shape.empty() && shape.back() == 3 ? 3 : size.size();
  Size wanted = reversed(size);
  wanted.push_back(static_cast<Index>(components));
  if (shape != wanted) refuse_shape(shape, wanted, name);
  std::vector<Vector> vectors(values.size() / components);
  for (std::size_t n = 0; n < vectors.size(); ++n)
    std::copy_n(values.data() + n * components, components, vectors[n].begin());
  return vectors;
}

nb::object array_of(std::vector<double> values, const Size& size, Index components) {
  std::vector<std::size_t> shape(size.rbegin(), size.rend());
  if (components > 0) shape.push_back(components);
  auto* const kept = new std::vector<double>(std::move(values));
  const nb::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<double>*>(vector); });
  return nb::cast(nb::ndarray<nb::numpy, double>(kept->data(), shape.size(), shape.data(), owner));
}

Shape mask_from(nb::handle array, const std::string& name) {
  // Numbers are refused, since 1 means solid in some scans and pore in others.
  const nb::object given = nb::module_::import_("numpy").attr("asarray")(array);
  if (!given.attr("dtype").attr("kind").equal(nb::str("b")))
    throw InputError(name + " is not an array of booleans: give one such as labels == 1");
  const auto values = values_from<bool>(given, "bool", name);
  if (values.ndim() < 2 || values.ndim() > 3 || values.size() == 0)
    throw InputError(name +
                     " is not an array of two or three axes: give one with a value for each node");
  const Coordinates size = padded(reversed(shape_of(values)));
  auto inside = std::make_shared<std::vector<bool>>(values.size());
  for (Index row = 0; row < size[1] * size[2]; ++row) {
    const Index row_of_image = row - row % size[1] + size[1] - 1 - row % size[1];
    std::copy_n(values.data() + row * size[0], size[0], inside->begin() + row_of_image * size[0]);
  }
  return {detail::PixelDistance{inside, size}};
}

Shape shape_from(nb::handle value, const Size& size, const std::string& name) {
  if (!is_array(value) && !nb::isinstance<Shape>(value))
    refuse(value, name, "a shape such as meniscus.ball((32, 32), 20), or an array of booleans");
  Shape shape = is_array(value) ? mask_from(value, name) : nb::cast<Shape>(value);
  const auto* const pixels = shape.distance.target<detail::PixelDistance>();
  if (pixels != nullptr && size.size() >= 2 && pixels->size != padded(size)) {
    const Size own(pixels->size.begin(), pixels->size.end() - (pixels->size[2] == 1 ? 1 : 0));
    refuse_shape(reversed(own), reversed(size), name);
  }
  return shape;
}

Fields fields_from(nb::handle given, const Size& size, const std::optional<Units>& units,
                   const std::string& name) {
  require_class(given, "Fields", name);
  Fields fields{{},
                padded(size),
                scalars_from(given.attr("density"), size, "the density of " + name),
                vectors_from(given.attr("velocity"), size, "the velocity of " + name)};
  for (const auto& [key, values] :
       {std::pair("temperature", &fields.temperature), std::pair("pressure", &fields.pressure),
        std::pair("liquid_fraction", &fields.liquid_fraction)}) {
    if (!given.attr(key).is_none())
      *values = scalars_from(given.attr(key), size, "the " + std::string(key) + " of " + name);
  }
  if (!nb::cast<bool>(given.attr("is_si"))) return fields;
  if (!units)
    throw InputError(name + " is in SI, but the problem has no units: give it in lattice units");
  const double density_unit = unit_of(Quantity::density, units);
  const double velocity_unit = unit_of(Quantity::velocity, units);
  for (double& density : fields.density) density /= density_unit;
  for (double& pressure : fields.pressure) pressure /= unit_of(Quantity::pressure, units);
  for (Vector& velocity : fields.velocity) velocity = math::scaled(velocity, 1 / velocity_unit);
  for (double& temperature : fields.temperature) temperature /= units->critical_temperature;
  return fields;
}

}  // namespace meniscus::python
