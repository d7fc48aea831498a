#pragma once

#include <filesystem>
#include <meniscus/case/recorder.hpp>
#include <meniscus/io/detail/text/json.hpp>

namespace meniscus::detail {

/// Writes history.csv, and knows enough of it to tell later whether it is still whole.
class History {
 public:
  /// Adds a line, after a header if it is the first. Throws InputError if the columns have changed.
  void append(const std::filesystem::path& path, Index step, const HistoryRow& row);
  [[nodiscard]] bool is_empty() const { return header_.empty(); }
  [[nodiscard]] bool ends_at(Index step) const;

  /// Returns what a checkpoint keeps of the history so far.
  [[nodiscard]] Json mark() const;
  /// Takes up a file at a checkpoint's mark, or before its step if the mark is null, and returns
  /// the file's text up to there. Throws InputError if that is not what the run wrote.
  std::string read_up_to(const std::filesystem::path& path, const Json& mark, Index step);

 private:
  void take_header(const std::filesystem::path& path, const HistoryRow& row);

  std::string header_, last_line_;
  std::vector<std::string> names_;  // of the last row that was appended
  Index lines_ = 0;                 // after the header
};

}  // namespace meniscus::detail
