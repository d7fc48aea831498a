#pragma once

#include <filesystem>
#include <meniscus/support/communicator.hpp>
#include <string>

namespace meniscus {

/// What to do if a folder holds the results of an earlier run.
enum class EarlierResults { refuse, overwrite, resume };

/// The folder into which a run writes. Nothing on the disk changes before the first file is asked
/// for, so bad input leaves earlier results as they were.
class ResultFolder {
 public:
  static constexpr const char* checkpoint_file = "checkpoint.h5";
  static constexpr const char* history_file = "history.csv";
  static constexpr const char* summary_file = "summary.json";

  /// Checks that a folder may be used.
  /// @param path The folder, which need not exist. All ranks use the path of rank 0.
  /// @param earlier What to do with earlier results in it. Rank 0 decides on overwriting.
  /// @param communicator The ranks that share the folder, which must all make this object together.
  /// @throws InputError if the path is empty, or if it holds results that are to be refused.
  explicit ResultFolder(const std::filesystem::path& path,
                        EarlierResults earlier = EarlierResults::refuse,
                        const Communicator& communicator = {});

  /// Returns whether a folder has any file that a run writes.
  /// @param path The folder, which need not exist.
  static bool holds_results(const std::filesystem::path& path);

  /// Returns the folder's path.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Returns the path of a file that is about to be written. On rank 0 the first call creates the
  /// folder, and removes the earlier results if they are to be overwritten.
  /// @param name The name of the file.
  /// @throws RunError if the folder cannot be written.
  std::filesystem::path file(const std::string& name);

  /// Writes a text file on rank 0, and does nothing on the others. It appears whole or not at all.
  /// @param name The name of the file.
  /// @param text Its content.
  /// @throws RunError if it cannot be written.
  void write_text(const std::string& name, const std::string& text);

  /// Returns the notes that a `Recorder` has put into the folder's checkpoint, as a JSON object.
  /// @param program The name of the program that wants to resume.
  /// @throws InputError if there is no checkpoint, if it is damaged, or if another program wrote
  /// it.
  [[nodiscard]] std::string notes_to_resume(const std::string& program) const;

 private:
  std::filesystem::path path_;
  bool overwrites_;
  bool is_first_rank_ = true;
  bool is_prepared_ = false;
};

}  // namespace meniscus
