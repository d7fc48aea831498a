#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <meniscus/case/detail/text/normalize_toml.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <optional>
#include <string_view>

namespace meniscus::detail {
namespace {

/// toml++ limits the nesting of brackets, but a long dotted key would overflow its stack.
constexpr std::size_t most_key_parts = 8;

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

/// Rewrites an unquoted value (a number, a Boolean or a bare word) in the form that TOML requires.
std::string strict_word(std::string word) {
  const auto is_digit = [&](std::size_t i) {
    return i < word.size() && std::isdigit(static_cast<unsigned char>(word[i])) != 0;
  };
  const std::size_t first = word[0] == '-' || word[0] == '+' ? 1 : 0;
  std::string name = folded(word.substr(first));
  if (name == "true" || name == "false" || name == "nan" || name == "inf") return name;
  if (name == "infinity") return "inf";
  if (word[first] == '.' && is_digit(first + 1)) word.insert(first, "0");
  if (!is_digit(first))
    return word.find_first_of("'\"") == std::string::npos ? "'" + word + "'" : word;
  const std::size_t point = word.find('.');
  if (point != std::string::npos && !is_digit(point + 1)) word.insert(point + 1, "0");
  return word;
}

class TomlNormalizer {
 public:
  TomlNormalizer(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

  std::string run() && {
    while (!rest_.empty()) {
      const char c = rest_[0];
      if (c == '#') {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (take_any({"\u00A0", "\u202F", "\u3000", "\uFEFF", "\u200B"})) {
        put(' ');
      } else if (take_any({"\u2212", "\u2013"})) {
        put('-');
      } else if (!take_string()) {
        rest_.remove_prefix(1);
        put(c);
      }
    }
    end_word();
    return std::move(out_);
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw InputError(
        fmt::format("{}:{}: {}", name_, 1 + std::count(out_.begin(), out_.end(), '\n'), what));
  }

  bool take_any(std::initializer_list<std::string_view> options) {
    return std::any_of(options.begin(), options.end(), [this](std::string_view option) {
      const bool found = starts_with(rest_, option);
      if (found) rest_.remove_prefix(option.size());
      return found;
    });
  }

  /// If a quoted string starts here, copies it and returns true. It must end on the same line. A
  /// backslash is kept literally, as a Windows path needs. Only within double quotes, and before
  /// another backslash, a double quote or a `u`, does it start an escape sequence.
  bool take_string() {
    const bool plain = rest_[0] == '"';
    const bool single = !plain && take_any({"'", "\u2018"});
    if (!single && !take_any({"\"", "\u201C", "\u201E"})) return false;
    end_word();
    std::string body;
    while (!(single ? take_any({"'", "\u2019"})
                    : take_any({"\""}) || (!plain && take_any({"\u201D", "\u201C"})))) {
      if (rest_.empty() || rest_[0] == '\n') fail("a string has no closing quote: add it");
      const bool escapes = !single && (starts_with(rest_, "\\\\") || starts_with(rest_, "\\\"") ||
                                       starts_with(rest_, "\\u"));
      if (!escapes && (rest_[0] == '\\' || rest_[0] == '"')) body += '\\';
      body += rest_.substr(0, escapes ? 2 : 1);
      rest_.remove_prefix(escapes ? 2 : 1);
    }
    out_ += '"' + body + '"';
    return true;
  }

  void put(char c) {
    if (std::string_view(" \t\n=,[]{}").find(c) == std::string_view::npos) {
      if (!in_value_ && c == '.' && ++key_parts_ > most_key_parts)
        fail(fmt::format("this key is nested more than {} deep, and a case needs 3: shorten it",
                         most_key_parts));
      word_ += c;
      return;
    }
    end_word();
    out_ += c;
    if (c == '=') in_value_ = true;
    if (c == '{' || (c == '[' && in_value_)) open_ += c;
    if ((c == '}' || c == ']') && !open_.empty()) open_.pop_back();
    if (c == '{' || c == ',' || c == '}') in_value_ = open_.empty() || open_.back() == '[';
    if (c == '\n' && open_.empty()) in_value_ = false;
    if (c == '\n' || c == '=') key_parts_ = 1;
  }

  void end_word() {
    if (!word_.empty()) out_ += in_value_ ? strict_word(word_) : word_;
    word_.clear();
  }

  std::string_view rest_;
  const std::string& name_;
  std::string out_, word_, open_;
  bool in_value_ = false;
  std::size_t key_parts_ = 1;
};

}  // namespace

std::string strict_toml(const std::string& text, const std::string& name) {
  return TomlNormalizer(text, name).run();
}

}  // namespace meniscus::detail
