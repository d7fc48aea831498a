#pragma once

#include <meniscus/solver/detail/solver.hpp>
#include <variant>
#include <meniscus/io/detail/hdf5.hpp>

// What a field file and the index of a run's field files share. docs/files.md describes both.

namespace meniscus::detail {

constexpr int newest_fields_version = 2;

struct FieldArray {
  std::string dataset;
  Stored type;
  int components;
 std::variant<DerivedField, Field> source;
};

/// "/VTKHDF/PointData/density"
std::string field_dataset(const std::string& name);
/// Lists the registered fields that go into a field file.
std::vector<FieldArray> field_arrays(const Solver& solver);

/// Returns the axes of a field file's arrays. VTK's reader accepts no axis that is one node long,
/// unless the grid is a single point.
Axes field_axes(const Coordinates& size);

/// Adds the group /VTKHDF, without its arrays. Time steps came with version 2 of that format.
void describe_image(Hdf5File& file, const Coordinates& size, int vtkhdf_version);

}  // namespace meniscus::detail
