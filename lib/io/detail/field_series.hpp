#pragma once

#include <filesystem>
#include <map>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <string>

namespace meniscus::detail {

/// Maps each time step to the name of its field file. All of the files are in one folder.
using FieldSeries = std::map<Index, std::string>;

/// Where a time series is, and what must be renewed. Both files are in the field files' folder.
struct SeriesFiles {
  std::filesystem::path index;
  /// HDF5 keeps each file that a virtual dataset has read from open, and gives the fill value
  /// without an error once it can open no more. Only `most_links` field files are therefore linked,
  /// and the later ones are copied into this one file.
  std::filesystem::path copies;
  Index most_links;
  /// The copies from this step on are out of date.
  Index first_changed_step;
};

/// Writes one VTKHDF file that presents the field files as its time steps. Only one rank calls
/// this.
void write_time_steps(const SeriesFiles& files, const FieldSeries& series, const Solver& solver,
                      const FieldFileOptions& options);

/// Writes a list of the files of a series in ParaView's own format.
void write_file_list(const std::filesystem::path& path, const FieldSeries& series,
                     const std::optional<Units>& units);

}  // namespace meniscus::detail
