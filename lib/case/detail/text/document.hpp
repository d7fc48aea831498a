#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace meniscus::detail {

/// A value of a case file, with where it was given.
struct Entry {
  enum class Kind { table, list, number, text, boolean, date };

  /// Null if a table has no such key. Letter case, hyphens and underscores do not count.
  [[nodiscard]] const Entry* find(const std::string& name) const;

  Kind kind = Kind::table;
  std::string key;
  /// "case.toml:12", or the --set that gave it.
  std::string origin;
  /// As it was written; for a text, the text.
  std::string text;
  double number = 0;
  std::vector<Entry> members;
};

/// Pairs of keys of which a table takes only one, so that a setting of either removes the other.
using Alternatives = std::vector<std::pair<std::string, std::string>>;

/// Parses a case file, then applies settings of the form table.key=value. Throws InputError.
Entry read_document(const std::filesystem::path& path, const std::vector<std::string>& settings,
                    const Alternatives& alternatives);

}  // namespace meniscus::detail
