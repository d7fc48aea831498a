#pragma once

#include <filesystem>
#include <meniscus/solver/simulation.hpp>

namespace meniscus {

/// Ways to make a field file smaller. Every reader of field files accepts both.
struct FieldFileOptions {
  /// Whether the arrays are compressed, which loses nothing.
  bool compress = false;
  /// Whether the values are rounded to single precision. Default: the precision of the run.
  bool single_precision = false;
};

/// Writes the density, the velocity, the pressure and the solid nodes as VTKHDF image data, which
/// ParaView can open. The file is written under a temporary name and then renamed, so `path` never
/// holds a partial file. It is in SI if the problem has `Problem::units`. With MPI, all ranks must
/// call this function together.
/// @param simulation The simulation whose current state is written.
/// @param path The file to write, which is replaced if it exists. With MPI, it must be in a folder
///   that all ranks share.
/// @param options Compression and precision, which must be the same on all ranks.
/// @throws InputError if the ranks disagree on the options.
/// @throws RunError if the simulation has diverged, or if the file cannot be written.
void write_fields(const Simulation& simulation, const std::filesystem::path& path,
                  const FieldFileOptions& options = {});

}  // namespace meniscus
