#pragma once

#include <meniscus/case/detail/folder/claim.hpp>
#include <meniscus/case/detail/folder/history.hpp>
#include <meniscus/case/detail/folder/own_files.hpp>
#include <meniscus/case/result_folder.hpp>

namespace meniscus::detail {

/// The return of a folder to its checkpoint.
struct RollBack {
  Index last_field_step;
  std::optional<std::string> history, warning;
};

/// The first rank's side of a `ResultFolder`, which all the recorders of a run share.
class OpenFolder {
 public:
  using Paths = std::vector<std::filesystem::path>;

  /// Throws InputError if the folder's files forbid the run. It changes none of them.
  OpenFolder(std::filesystem::path path, std::shared_ptr<FolderClaim> claim, EarlierResults earlier,
             const Paths& inputs, int ranks);

  /// The result is null on all ranks but the first.
  static OpenFolder* of(const ResultFolder& folder) { return folder.open_.get(); }
  /// Returns a folder that no rank opens, for a recorder that is asked for no output.
  static ResultFolder none() { return {}; }

  /// This is absolute, so that a change of the working folder does not move the run.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Whether the run has begun to write, and no other has done so since.
  [[nodiscard]] bool is_writing() const { return writer_ == claim_->writers && claim_->is_held(); }

  /// Returns the path of a file that is about to be written, and lists it as the run's.
  std::filesystem::path file(const std::string& name);
  void require_free(const std::string& name) const;
  /// See `ResultFolder::write_summary`.
  std::string write_summary(Outcome outcome, const Summary& summary);

  /// Adds a record of the outputs so far to a checkpoint's notes, so that a resumed run can return
  /// to them.
  [[nodiscard]] Json with_record(Json notes, Index step, const NamedValues& settings) const;
  /// Reads that record, and notes which settings have changed. Without a record of this state it
  /// returns to `step`, or keeps everything if that is empty. It changes no file, and throws
  /// InputError if the history is damaged.
  RollBack plan_roll_back(std::optional<Index> step, const NamedValues& settings);
  /// Removes the figures, and what was written after the checkpoint.
  void roll_back(const RollBack& plan);

  History history;
  /// The highest step of a field file, which may be above the present one after `set_step`.
  Index last_field_step = -1;
  /// Whether the run resumes, and has yet to take up the earlier outputs.
  bool awaits_roll_back;
  /// What the summary holds while it says "running".
  std::optional<Json> results_so_far;
  /// Whether the program has written summary.json other than through a recorder.
  bool has_summary_of_program = false;

 private:
  void prepare();
  [[noreturn]] void fail_as_taken_over() const;
  [[noreturn]] void refuse_as_in_the_way(const std::string& name) const;

  std::filesystem::path given_path_, path_;
  std::shared_ptr<FolderClaim> claim_;
  int writer_ = -1;  // its number among those of the claim
  int ranks_;
  EarlierResults earlier_;
  OwnFiles files_;
  bool may_miss_results_;
  Json changes_ = Json::array();  // that resumed runs have made; see `changes_between`
  OwnFiles::Names inputs_;        // those in this folder
  /// The files that the run may replace, which are known once the folder is prepared.
  std::optional<OwnFiles::Names> own_;
};

}  // namespace meniscus::detail
