#pragma once

#include <filesystem>
#include <map>
#include <meniscus/solver/detail/solver.hpp>
#include <string>

namespace meniscus::detail {

/// The names of field files in one folder, by their steps.
using FieldSeries = std::map<Index, std::string>;

/// Writes, into their folder, one VTKHDF file whose time steps are those files. It copies no data.
/// Only one rank calls this.
void write_time_steps(const std::filesystem::path& path, const FieldSeries& series,
                      const Solver& solver);

/// Writes ParaView's own list of the files of a series.
void write_file_list(const std::filesystem::path& path, const FieldSeries& series);

}  // namespace meniscus::detail
