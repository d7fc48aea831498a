#pragma once

#include <filesystem>
#include <functional>
#include <meniscus/case/case.hpp>
#include <string>
#include <utility>
#include <vector>

namespace meniscus::detail {

/// A value of a case file, together with the place where it was given.
struct Entry {
  enum class Kind { table, list, number, text, boolean, date };

  /// Returns the member with this key, or null if there is none. The comparison ignores letter
  /// case, hyphens and underscores.
  [[nodiscard]] const Entry* find(const std::string& name) const;

  Kind kind = Kind::table;
  std::string key;
  /// The origin is a file and line, such as "case.toml:12", or the --set flag that gave the value.
  std::string origin;
  /// This is the value as it was written or, for a string, its contents.
  std::string text;
  double number = 0;
  std::vector<Entry> members;
};

/// Pairs of mutually exclusive keys. A setting of either key removes the other from its table.
using Alternatives = std::vector<std::pair<std::string, std::string>>;

/// Parses a case file. Throws InputError.
Entry read_document(const std::filesystem::path& path);

/// Does what `read_case` does, for a case that is in no file. Its file names are relative to the
/// working folder. An error of `document` reaches all ranks.
Case read_given_case(const std::function<Entry()>& document, const ReadOptions& options);

/// Applies settings of the form table.key=value. Throws InputError.
Entry with_settings(Entry document, const std::vector<std::string>& settings,
                    const Alternatives& alternatives);

/// Throws InputError if a table has two members that `Entry::find` takes for the same.
void require_distinct_keys(const Entry& table);

}  // namespace meniscus::detail
