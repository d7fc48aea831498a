#pragma once

#include <array>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/model/execution.hpp>

// What a field file and the index of a run's field files share. docs/files.md describes both.

namespace meniscus::detail {

constexpr int newest_fields_version = 2;

struct FieldArray {
  std::string dataset;
  Stored type;
  int components;
};

/// "/VTKHDF/PointData/density"
std::string field_dataset(const std::string& name);
std::array<FieldArray, 4> field_arrays(Precision precision);

/// VTK's reader wants no axis that is one node long, but for a single point.
Axes field_axes(const Coordinates& size);

/// Adds the group /VTKHDF, without its arrays. Time steps came with version 2 of that format.
void describe_image(Hdf5File& file, const Coordinates& size, int vtkhdf_version);

}  // namespace meniscus::detail
