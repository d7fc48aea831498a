#pragma once

#include <meniscus/case/detail/folder/open_folder.hpp>

// A checkpoint's notes have a record of the outputs that belong to it, to which a resumed run
// returns. Only the first rank uses this.

namespace meniscus::detail {

/// Adds the record to a program's notes, which are a JSON object.
std::string with_record(const std::string& notes, const OpenFolder& folder, Index step,
                        const NamedValues& settings);

/// The return of a folder to its checkpoint.
class RollBack {
 public:
  /// Reads the record, and notes which settings have changed. Without a record of this state it
  /// returns to `step`, or keeps everything if that is empty. It changes no file, and throws
  /// InputError if the history is damaged.
  RollBack(OpenFolder& folder, std::optional<Index> step, const NamedValues& settings);

  [[nodiscard]] const std::optional<std::string>& warning() const { return warning_; }
  /// Removes what was written after the checkpoint, and returns the first step that may have gone.
  [[nodiscard]] Index apply() const;

 private:
  OpenFolder& folder_;
  Index last_field_step_;
  std::optional<std::string> history_, warning_;
};

}  // namespace meniscus::detail
