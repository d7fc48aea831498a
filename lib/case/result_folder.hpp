#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/communicator.hpp>
#include <string>
#include <vector>

namespace meniscus {

namespace detail {
class OpenFolder;
}

/// What to do if a folder holds the results of an earlier run.
enum class EarlierResults { refuse, overwrite, resume };

/// How far a run has come, as the member `outcome` of its summary says.
enum class Outcome { running, done, stopped, not_steady, failed };

/// Returns the words by which a summary names the outcomes.
Names<Outcome> outcome_names();

/// What a program has to say in summary.json.
struct Summary {
  /// The name of the program, by which meniscus-plot chooses its figures.
  std::string program;
  /// A JSON object, whose members become members of the summary.
  std::string results = "{}";
  std::vector<std::string> warnings{};
};

/// The folder into which a run writes. While this object lives, no other process can run there. No
/// file changes before the first one is asked for, so bad input leaves earlier results as they
/// were.
class ResultFolder {
 public:
  static constexpr const char* checkpoint_file = "checkpoint.h5";
  static constexpr const char* history_file = "history.csv";
  static constexpr const char* summary_file = "summary.json";

  /// Claims a folder, and checks that it may be used.
  /// @param path The folder, which need not exist. All ranks use the path of rank 0.
  /// @param earlier What to do with earlier results in it. Rank 0 decides on overwriting.
  /// @param communicator The ranks that share the folder, which must all make this object together.
  /// @param inputs The files that the run reads, such as `Case::inputs`, which must not be lost.
  /// @throws InputError if the path is empty, if another process is running there, if it holds
  /// results that are to be refused, or if the run would lose an input or a file of the user's.
  /// @throws RunError if the folder cannot be written.
  explicit ResultFolder(const std::filesystem::path& path,
                        EarlierResults earlier = EarlierResults::refuse,
                        const Communicator& communicator = {},
                        const std::vector<std::filesystem::path>& inputs = {});

  /// Claims the first of the folders NAME, NAME-2, NAME-3 and so on that has neither results nor a
  /// run. To overwrite or resume, it takes the last that has results.
  /// @param name The path of the first folder.
  /// @param earlier, communicator, inputs As for the constructor, which also tells what is thrown.
  static ResultFolder numbered(const std::filesystem::path& name, EarlierResults earlier,
                               const Communicator& communicator,
                               const std::vector<std::filesystem::path>& inputs);

  /// Returns whether a folder has any file that a run writes.
  /// @param path The folder, which need not exist.
  static bool holds_results(const std::filesystem::path& path);

  /// Returns the folder's path.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Returns the path of a file that is about to be written. Rank 0 notes the file as a result,
  /// and at the first call removes the earlier results if they are to be overwritten.
  /// @param name The name of the file.
  /// @throws InputError if a file of the user's has that name.
  /// @throws RunError if the folder cannot be written.
  std::filesystem::path file(const std::string& name);

  /// Makes the check of `file` on rank 0, for a file that will be written only after a long run.
  /// @param name The name of the file.
  /// @throws InputError if a file of the user's has that name.
  void require_free(const std::string& name) const;

  /// Writes a text file on rank 0, and does nothing on the others. It appears whole or not at all.
  /// @param name The name of the file.
  /// @param text Its content.
  /// @throws InputError if a file of the user's has that name.
  /// @throws RunError if it cannot be written.
  void write_text(const std::string& name, const std::string& text);

  /// Returns the notes that a `Recorder` has put into the folder's checkpoint, as a JSON object.
  /// @param program The name of the program that wants to resume.
  /// @throws InputError if there is no checkpoint, if it is damaged, or if another program wrote
  /// it.
  [[nodiscard]] std::string notes_to_resume(const std::string& program) const;

  /// Writes summary.json on rank 0, and does nothing on the others. It adds the build, the number
  /// of ranks, the outcome, and the settings that were changed when the run was resumed.
  /// @param outcome How far the run has come. With `done`, the results may have a more precise
  /// `outcome` of their own, such as "no path".
  /// @param summary What the program has to say.
  /// @return The text of the file, which is empty on the other ranks.
  /// @throws InputError if the results are not a JSON object, or if a file of the user's is there.
  /// @throws RunError if the file cannot be written.
  std::string write_summary(Outcome outcome, const Summary& summary);

  /// Returns whether the last summary that this run wrote says "running". Only rank 0 knows that.
  [[nodiscard]] bool is_running() const;

  /// Turns a summary that says "running" into one that says "failed", and keeps its results. It
  /// does nothing otherwise, so that bad input leaves an earlier run's summary as it was.
  /// @param error The cause of the failure.
  /// @param summary The program, its warnings, and any results to add to the earlier ones.
  /// @param on_warning Is told if the file cannot be written, which must not hide the first error.
  /// @return The text of the file, which is empty if none was written.
  std::string write_failure(const std::string& error, const Summary& summary,
                            const std::function<void(const std::string&)>& on_warning);

 private:
  friend class detail::OpenFolder;
  /// See `OpenFolder::none`.
  ResultFolder() = default;

  std::filesystem::path path_;
  std::shared_ptr<detail::OpenFolder> open_;
};

}  // namespace meniscus
