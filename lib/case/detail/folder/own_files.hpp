#pragma once

#include <filesystem>
#include <meniscus/support/vector.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace meniscus::detail {

constexpr const char* time_steps_file = "fields.vtkhdf";
constexpr const char* file_list_file = "fields.hdf.series";
constexpr const char* field_copies_file = "fields.copies.h5";

std::string field_file_at(Index step);
std::optional<Index> step_of_field_file(const std::string& name);

/// Tells which files of a folder were written by a run or by the plotter, each of which keeps a
/// list. All others are the user's. docs/files.md describes the lists.
class OwnFiles {
 public:
  using Names = std::set<std::string>;

  explicit OwnFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Whether a run has written here that left no list. Only its files with the standard names are
  /// then known.
  [[nodiscard]] bool may_miss_results() const;
  /// Returns the files of runs that still exist.
  [[nodiscard]] Names of_runs() const;
  /// Returns the plotter's files that have not been changed since.
  [[nodiscard]] Names figures() const;
  /// Returns the files whose names every run may write, and every reader takes for a run's.
  [[nodiscard]] Names with_standard_names() const;
  /// Whether there is something other than a subfolder under this name.
  [[nodiscard]] bool has_file(const std::string& name) const;

  /// Lists a file, which must be done before it is written.
  void add(const std::string& name) const;
  /// Removes these files, and the drafts that killed runs have left, and renews the list.
  void remove(const Names& names) const;
  void remove_figures() const;

 private:
  [[nodiscard]] bool has_unlisted_run() const;
  [[nodiscard]] std::vector<std::string> lines_of(const char* list) const;
  [[nodiscard]] std::vector<std::string> entries() const;

  std::filesystem::path folder_;
};

}  // namespace meniscus::detail
