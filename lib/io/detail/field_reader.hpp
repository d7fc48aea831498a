#pragma once

#include <filesystem>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

/// Returns a function for Initial::state that reads the datasets `density` and `velocity` of an
/// HDF5 file. They may be in /VTKHDF/PointData, as in a field file, or at the root of the file. The
/// function reads one row of nodes at a time, on demand. Throws InputError if the file cannot be
/// read, lacks a dataset, or does not match the grid. If the problem can use them, it also reads
/// `temperature`, `pressure`, and `liquid_fraction` in place of the density. A field file says
/// which units it is in, and any other file is in `units`.
std::function<NodeState(const Vector&)> state_from_file(const std::filesystem::path& path,
                                                        const Problem& problem,
                                                        const std::optional<Units>& units = {});

bool file_has_temperature(const std::filesystem::path& path);

}  // namespace meniscus::detail
