#pragma once

#include <filesystem>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

/// Returns a function for Initial::state that reads the datasets `density` and `velocity` of an
/// HDF5 file. They may be in /VTKHDF/PointData, as in a field file, or at the root of the file. The
/// function reads one row of nodes at a time, on demand. Throws InputError if the file cannot be
/// read, lacks a dataset, or does not match the grid. With `takes_temperature` it also reads the
/// dataset `temperature`, if there is one. A field file says which units it is in, and any
/// other file is in those of the case, which `units` gives.
std::function<NodeState(const Vector&)> state_from_file(const std::filesystem::path& path,
                                                        const Grid& grid,
                                                        bool takes_temperature = true,
                                                        const std::optional<Units>& units = {});

bool file_has_temperature(const std::filesystem::path& path);

}  // namespace meniscus::detail
