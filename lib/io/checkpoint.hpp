#pragma once

#include <filesystem>
#include <meniscus/solver/simulation.hpp>
#include <string>

namespace meniscus {

/// Saves the state of a simulation to an HDF5 file, from which `read_checkpoint` can resume the
/// run. An existing file is replaced only once the new checkpoint is complete, so a failure leaves
/// the old one intact. With MPI, all ranks must call this function together.
/// @param simulation The simulation to save.
/// @param path The file to write. With MPI, it must be in a folder that all ranks share.
/// @param notes Any UTF-8 text to store with the state; `checkpoint_notes` returns it.
/// @throws RunError if the simulation has diverged, or if the file cannot be written.
void write_checkpoint(const Simulation& simulation, const std::filesystem::path& path,
                      const std::string& notes = "");

/// Restores the state and the step number from a checkpoint. A field from `set_force_field` is part
/// of the state: it is replaced by that of the checkpoint, or removed with a warning if that has
/// none. The back end, the schedule and the number of ranks may differ from those of the run that
/// wrote it. With MPI, all ranks must call this function together.
/// @param simulation The simulation whose state is replaced. It must have the same problem and the
///   same precision as the one that was saved.
/// @param path A file that `write_checkpoint` wrote.
/// @throws InputError if the file is missing, is damaged, is not a checkpoint, has a format version
///   that this release cannot read, or belongs to another problem or precision. The simulation is
///   then unchanged.
void read_checkpoint(Simulation& simulation, const std::filesystem::path& path);

/// Reads only the notes of a checkpoint. A program can use them to rebuild its problem before it
/// calls `read_checkpoint`.
/// @param path A file that `write_checkpoint` wrote.
/// @return The `notes` that were passed to `write_checkpoint`.
/// @throws InputError if the file is missing, is not a checkpoint, has a damaged header, or has a
///   format version that this release cannot read.
std::string checkpoint_notes(const std::filesystem::path& path);

}  // namespace meniscus
