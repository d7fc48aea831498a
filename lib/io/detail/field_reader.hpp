#pragma once

#include <filesystem>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/model/problem.hpp>

namespace meniscus::detail {

/// An initial state from the datasets `density` and `velocity` of an HDF5 file: where a field file
/// has them, or at its root. It reads a row at a time, when asked. Throws InputError.
std::function<NodeState(const Vector&)> state_from_file(const std::filesystem::path& path,
                                                        const Grid& grid);

}  // namespace meniscus::detail
