#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace meniscus::apps {

constexpr const char* checkpoint_file = "checkpoint.h5";
constexpr const char* history_file = "history.csv";
constexpr const char* time_steps_file = "fields.vtkhdf";
constexpr const char* file_list_file = "fields.hdf.series";
/// The falling drop before gravity begins.
constexpr const char* settled_file = "settled.h5";

/// Where a run's results go, as the user asked.
struct FolderChoice {
  std::optional<std::filesystem::path> given;
  bool overwrite = false;
  bool resume = false;
};

/// Without a given folder: results/NAME, then results/NAME-2 and so on, so that nothing is
/// replaced; `resume` and `overwrite` take the last of these. Throws InputError if a given folder
/// holds results that the user has not asked to replace or go on from. Changes nothing on the disk.
std::filesystem::path choose_folder(const FolderChoice& choice, const std::string& name);

/// Makes the folder and, if asked to overwrite, removes the files that a run writes. Throws
/// RunError.
void prepare_folder(const std::filesystem::path& folder, const FolderChoice& choice);

}  // namespace meniscus::apps
