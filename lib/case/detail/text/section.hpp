#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <optional>

namespace meniscus::detail {

using Keys = std::vector<std::string>;

/// One table of a case file. A getter returns an empty optional if the key is missing. If the value
/// has the wrong type, it throws an InputError that names the file, the line, the key and the fix.
class Section {
 public:
  /// Makes the section that represents the whole document.
  explicit Section(const Entry& root) : root_(&root), entry_(&root), origin_(root.origin) {}

  [[nodiscard]] Section root() const { return Section(*root_); }
  [[nodiscard]] bool is_si() const { return root().has("units"); }

  /// A table that is missing counts as an empty one.
  [[nodiscard]] Section table(const std::string& key) const;
  /// Returns the tables headed [[key]], or the single one headed [key].
  [[nodiscard]] std::vector<Section> tables(const std::string& key) const;

  /// Rejects any key that is not in `keys`, and suggests the one that was probably meant. `fix_for`
  /// may supply more specific advice for a key.
  void allow(const Keys& keys,
             const std::function<std::string(const std::string&)>& fix_for = {}) const;

  [[nodiscard]] bool has(const std::string& key) const { return find(key) != nullptr; }
  [[nodiscard]] bool has_number(const std::string& key) const;
  /// Returns the length of a list, and 0 for anything else.
  [[nodiscard]] std::size_t entries_in(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  /// Reads a non-negative whole number.
  [[nodiscard]] std::optional<Index> count(const std::string& key) const;
  [[nodiscard]] std::optional<bool> flag(const std::string& key) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& key,
                                                const char* wanted = "a word in quotes") const;
  /// The path is relative to `folder`, or to the working folder if --set gave it.
  [[nodiscard]] std::optional<std::filesystem::path> path(
      const std::string& key, const std::filesystem::path& folder) const;
  [[nodiscard]] std::optional<std::vector<Index>> counts(const std::string& key) const;
  /// Reads a non-empty list of numbers, or a single number.
  [[nodiscard]] std::optional<std::vector<double>> numbers(const std::string& key) const;
  [[nodiscard]] std::optional<Vector> vector(const std::string& key, int dimension) const;
  /// Accepts one flag for each axis, or one for all.
  [[nodiscard]] std::optional<std::array<bool, 3>> flags(const std::string& key,
                                                         int dimension) const;

  /// Passes the word of a key that is present to `accept`. If that returns false, the key is
  /// refused with a message that lists what is `wanted`.
  void choose(const std::string& key, const std::function<bool(std::string_view)>& accept,
              const Keys& wanted) const;

  template <class Choice>
  [[nodiscard]] std::optional<Choice> choice(const std::string& key,
                                             const Names<Choice>& names) const {
    std::optional<Choice> chosen;
    const auto accept = [&](std::string_view word) {
      return (chosen = choice_named(word, names)).has_value();
    };
    if (has(key)) choose(key, accept, all_names(names));
    return chosen;
  }

  /// Returns the value of a key that must be given.
  template <class T>
  [[nodiscard]] T require(const std::optional<T>& value, const std::string& key,
                          const std::string& example) const {
    if (!value) fail_as_missing(key, example);
    return *value;
  }
  [[noreturn]] void fail_as_missing(const std::string& key, const std::string& example) const {
    fail(key,
         fmt::format("{}.{} is missing: add a line such as {} = {}", name_, key, key, example));
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Returns the file and line of the key, or those of the table if the key is missing.
  [[nodiscard]] const std::string& origin_of(const std::string& key) const {
    return has(key) ? find(key)->origin : origin_;
  }
  /// Throws an InputError that cites the key's line, or the table's line if the key is missing.
  [[noreturn]] void fail(const std::string& key, const std::string& message) const;

  /// Runs `action`. If that throws an InputError, the key's line is put in front of the message.
  template <class Action>
  auto blaming(const std::string& key, const Action& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(key, error.what());
    }
  }

 private:
  Section(const Entry* root, const Entry* entry, std::string name, std::string origin)
      : root_(root), entry_(entry), name_(std::move(name)), origin_(std::move(origin)) {}

  [[nodiscard]] const Entry* find(const std::string& key) const;
  [[nodiscard]] double number_of(const Entry& entry) const;
  [[nodiscard]] Index count_of(const Entry& entry) const;
  [[nodiscard]] bool flag_of(const Entry& entry) const;
  [[noreturn]] void refuse(const Entry& entry, const std::string& wanted) const;

  const Entry* root_;
  const Entry* entry_;
  std::string name_, origin_;
};

}  // namespace meniscus::detail
