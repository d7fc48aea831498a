#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/units/detail/quantities.hpp>

namespace meniscus::detail {
namespace {

void derive(const DerivedField& field, const std::vector<NodeState>& states,
            std::vector<double>& values) {
  values.resize(states.size() * field.components);
  for_each_range(static_cast<Index>(states.size()), true, [&](Index first, Index end) {
    for (Index n = first; n < end; ++n) {
      for (int c = 0; c < field.components; ++c)
        values[n * field.components + c] = field.value(states[n], c);
    }
  });
}

}  // namespace

std::string field_dataset(const std::string& name) { return "/VTKHDF/PointData/" + name; }

double unit_of_field(const std::string& name, const std::optional<Units>& units) {
  return unit_of(quantity_named(name).value_or(Quantity::number), units);
}

std::vector<FieldArray> field_arrays(const Problem& problem, Precision precision,
                                     const FieldFileOptions& options) {
  const std::optional<Units>& units = problem.units;
  const Stored real = options.single_precision ? Stored::float32 : stored_type(precision);
  std::vector<FieldArray> arrays;
  arrays.reserve(derived_fields.size());
  for (const DerivedField& field : derived_fields) {
    arrays.push_back({field_dataset(field.name), field.is_flag ? Stored::uint8 : real,
                      field.components, field, unit_of_field(field.name, units)});
  }
  for (const StoredField& field : declaration_of(problem).fields) {
    if (!field.is(StoredField::in_field_files)) continue;
    arrays.push_back({field_dataset(field.name), real,
                      field.components(static_cast<int>(problem.domain.size.size())), field.id,
                      unit_of_field(field.name, units)});
  }
  return arrays;
}

Index bytes_of_node(const std::vector<FieldArray>& arrays) {
  Index bytes = 0;
  for (const FieldArray& array : arrays) bytes += array.components * bytes_of(array.type);
  return bytes;
}

void for_each_array(
    const Solver& solver, const std::vector<FieldArray>& arrays, NodeRange nodes,
    const std::function<void(const FieldArray&, const std::vector<double>&)>& visit) {
  const std::vector<NodeState> states = states_of(solver, nodes);
  std::vector<double> values;
  for (const FieldArray& array : arrays) {
    if (const Field* stored = std::get_if<Field>(&array.source)) {
      read_field(solver, *stored, nodes, values);
    } else {
      derive(std::get<DerivedField>(array.source), states, values);
    }
    if (array.unit != 1) {
      for (double& value : values) value *= array.unit;
    }
    visit(array, values);
  }
}

Axes field_axes(const Coordinates& size) {
  Axes axes;
  for (const int axis : first_axes(3)) {
    if (size[axis] > 1) axes.push_back(axis);
  }
  return axes.empty() ? first_axes(1) : axes;
}

Axes axes_in_file(const Extents& shape, const Coordinates& size) {
  const bool is_current = shape.size() > 3 || shape == node_extents(size, field_axes(size), 1);
  return is_current ? field_axes(size) : first_axes(static_cast<int>(shape.size()));
}

void describe_image(Hdf5File& file, const Solver& solver, int vtkhdf_version) {
  const Coordinates& size = solver.checked().grid().size();
  const double spacing = unit_of(Quantity::length, solver.checked().problem().units);
  const auto last = [&](std::size_t axis) { return static_cast<double>(size[axis] - 1); };
  file.add_group("/VTKHDF");
  file.set_numbers("/VTKHDF", "Version", Stored::int64, {static_cast<double>(vtkhdf_version), 0});
  file.set_text("/VTKHDF", "Type", "ImageData");
  file.set_numbers("/VTKHDF", "WholeExtent", Stored::int64, {0, last(0), 0, last(1), 0, last(2)});
  file.set_numbers("/VTKHDF", "Origin", Stored::float64, {0, 0, 0});
  file.set_numbers("/VTKHDF", "Spacing", Stored::float64, {spacing, spacing, spacing});
  file.set_numbers("/VTKHDF", "Direction", Stored::float64, {1, 0, 0, 0, 1, 0, 0, 0, 1});
  file.add_group("/VTKHDF/PointData");
  file.set_text("/VTKHDF/PointData", "Scalars", "density");
  file.set_text("/VTKHDF/PointData", "Vectors", "velocity");
}

}  // namespace meniscus::detail
