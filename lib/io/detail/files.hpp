#pragma once

#include <filesystem>
#include <meniscus/parallel/detail/ranks.hpp>
#include <string>
#include <string_view>

namespace meniscus::detail {

/// A file that is written under another name and then renamed, so that a kill or a full disk leaves
/// the file of that name as it was. Unless it is committed, the draft is removed.
class DraftFile {
 public:
  /// Ranks that write one draft all use the first rank's path.
  explicit DraftFile(const std::filesystem::path& target, Ranks ranks = {});
  ~DraftFile();
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return draft_; }
  /// Has the disk begin on what is written so far, while the program computes the rest.
  void start_flush() const;
  /// Flushes the draft to the disk and renames it. Throws RunError.
  void commit() const;

 private:
  Ranks ranks_;
  std::filesystem::path target_, draft_;
};

/// Throws the RunError for a failed write, with the reason that `errno` gives.
[[noreturn]] void throw_write_error(const std::filesystem::path& path);

/// Makes the file, empty, and throws that RunError unless every rank can write it to this size.
void require_room(const Ranks& ranks, const std::filesystem::path& path, double bytes);
/// Throws an InputError with the reason unless this is a plain file that can be read.
void require_readable(const std::filesystem::path& path);
/// At most `most` bytes from the start of a file. Throws InputError.
std::string read_bytes(const std::filesystem::path& path, std::size_t most);
bool flush_to_disk(const std::filesystem::path& path);

/// Replaces the file as a whole.
void write_text_file(const std::filesystem::path& path, std::string_view text);

}  // namespace meniscus::detail
