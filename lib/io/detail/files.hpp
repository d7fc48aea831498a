#pragma once

#include <filesystem>
#include <meniscus/parallel/detail/ranks.hpp>
#include <string>
#include <string_view>

namespace meniscus::detail {

/// A file that is written under a temporary name and then renamed, so that a killed process or a
/// full disk leaves an existing target file intact. The draft is removed unless it is committed.
class DraftFile {
 public:
  /// If several ranks write one draft, they all use the first rank's path.
  explicit DraftFile(const std::filesystem::path& target, Ranks ranks = {});
  ~DraftFile();
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return draft_; }
  /// Starts writing the data so far to the disk in the background, while the program computes the
  /// rest.
  void start_flush() const;
  /// Flushes the draft to the disk and renames it. Throws RunError.
  void commit() const;

 private:
  Ranks ranks_;
  std::filesystem::path target_, draft_;
};

/// Returns 16 hexadecimal digits that no other call, in any process, returns.
std::string unique_token();
/// Returns the name of the file that a draft was to become, or nothing if this is not a draft's.
std::optional<std::string> target_of_draft(const std::string& name);

/// Throws the RunError for a failed write, with the reason that `errno` gives.
[[noreturn]] void throw_write_error(const std::filesystem::path& path);

/// Creates an empty file, and throws the RunError for a failed write unless every rank can write to
/// it and there is room for `bytes`.
void require_room(const Ranks& ranks, const std::filesystem::path& path, double bytes);
/// Throws an InputError with the reason unless the path names a readable regular file.
void require_readable(const std::filesystem::path& path);
/// Returns up to `most` bytes from the start of a file. Throws InputError.
std::string read_bytes(const std::filesystem::path& path, std::size_t most);
bool flush_to_disk(const std::filesystem::path& path);

/// Writes the text to a file, replacing its whole contents.
void write_text_file(const std::filesystem::path& path, std::string_view text);
/// Adds the text to the end of a file, which need not exist. Throws RunError.
void append_to_file(const std::filesystem::path& path, std::string_view text);
/// Removes a file, if it exists. Throws RunError.
void remove_file(const std::filesystem::path& path);

}  // namespace meniscus::detail
