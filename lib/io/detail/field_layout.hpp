#pragma once

#include <functional>
#include <meniscus/io/detail/derived_fields.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <variant>

// This header defines the layout that is common to a field file and to the index of a run's field
// files. docs/files.md describes both.

namespace meniscus::detail {

constexpr int newest_fields_version = 3;

struct FieldArray {
  std::string dataset;
  Stored type;
  int components;
  std::variant<DerivedField, Field> source;
  /// The values are multiplied by this, which is 1 unless the file is in SI.
  double unit = 1;
};

/// Returns the path of a field's dataset, such as "/VTKHDF/PointData/density".
std::string field_dataset(const std::string& name);
/// Lists the registered fields that go into a field file.
std::vector<FieldArray> field_arrays(const Problem& problem, Precision precision,
                                     const FieldFileOptions& options);
/// Returns the bytes that these arrays take for one node, before any compression.
Index bytes_of_node(const std::vector<FieldArray>& arrays);
/// Calls `visit` for each array in turn, with its values at some nodes of this rank's block.
void for_each_array(
    const Solver& solver, const std::vector<FieldArray>& arrays, NodeRange nodes,
    const std::function<void(const FieldArray&, const std::vector<double>&)>& visit);

/// Returns the axes of a field file's arrays. VTK's reader accepts no axis that is one node long,
/// unless the grid is a single point.
Axes field_axes(const Coordinates& size);
/// Returns the axes of a scalar array of this shape in a file that is read. Version 1 of the format
/// left out only the last axes that are one node long, and so may a user's file.
Axes axes_in_file(const Extents& shape, const Coordinates& size);

/// Adds the group /VTKHDF, without its arrays. A file with time steps needs version 2 of VTKHDF.
void describe_image(Hdf5File& file, const Solver& solver, int vtkhdf_version);

/// Returns what the lattice unit of a field is in SI, if the field is named after a quantity.
double unit_of_field(const std::string& name, const std::optional<Units>& units);

}  // namespace meniscus::detail
