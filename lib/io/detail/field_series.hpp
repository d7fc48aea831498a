#pragma once

#include <filesystem>
#include <map>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <string>

namespace meniscus::detail {

/// Maps each time step to the name of its field file. All of the files are in one folder.
using FieldSeries = std::map<Index, std::string>;

/// Writes one VTKHDF file that presents the field files as its time steps. It must be in their
/// folder, because it refers to their data instead of copying it. Only one rank calls this.
void write_time_steps(const std::filesystem::path& path, const FieldSeries& series,
                      const Solver& solver, const FieldFileOptions& options);

/// Writes a list of the files of a series in ParaView's own format.
void write_file_list(const std::filesystem::path& path, const FieldSeries& series,
                     const std::optional<Units>& units);

}  // namespace meniscus::detail
