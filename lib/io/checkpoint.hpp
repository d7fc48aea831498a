#pragma once

#include <filesystem>
#include <meniscus/solver/simulation.hpp>
#include <string>

namespace meniscus {

/// Saves the state, with any UTF-8 `notes` of the caller's. The file at `path` is replaced only by
/// a whole checkpoint of a state that has not diverged. Throws RunError.
void write_checkpoint(const Simulation& simulation, const std::filesystem::path& path,
                      const std::string& notes = "");

/// Puts a checkpoint's state and step into a simulation of the same problem and precision; the back
/// end, the schedule and the ranks may differ. Throws InputError, and changes nothing, if the file
/// is damaged, is no checkpoint, or is of another problem.
void read_checkpoint(Simulation& simulation, const std::filesystem::path& path);

/// The notes alone, for a program that needs them to rebuild its problem. Throws InputError.
std::string checkpoint_notes(const std::filesystem::path& path);

}  // namespace meniscus
