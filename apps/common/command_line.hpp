#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <memory>
#include <meniscus/model/names.hpp>
#include <meniscus/support/errors.hpp>

namespace CLI {
class App;
}

namespace meniscus::apps {

/// Pairs of a name and a value.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// A program's flags. It keeps CLI11, which is slow to compile, in one file, and reads numbers one
/// way everywhere: `1e5` is a count, and NaN is refused.
class CommandLine {
 public:
  CommandLine(const std::string& program, const std::string& description);
  ~CommandLine();

  void flag(const std::string& name, bool& value, const std::string& help);
  /// `read` is called for each time that the option is given. A name without dashes is a required
  /// positional argument.
  void option(const std::string& name, const std::string& placeholder, const std::string& help,
              const std::function<void(const std::string&)>& read);

  // These show the variable's value as the default.
  void option(const std::string& name, double& value, const std::string& help);
  void option(const std::string& name, Index& value, const std::string& help);
  // These leave the default to the help text.
  void option(const std::string& name, std::optional<double>& value, const std::string& help);
  void option(const std::string& name, std::optional<Index>& value, const std::string& help);
  /// Numbers with commas between them.
  void option(const std::string& name, std::vector<double>& values, const std::string& help);

  /// `Target` is the choice, or an optional one.
  template <class Target, class Choice>
  void choice(const std::string& name, Target& value, const Names<Choice>& names,
              const std::string& help) {
    option(name, fmt::to_string(fmt::join(all_names(names), "|")), help,
           [name, names, &value](const std::string& word) { value = chosen(word, names, name); });
  }

  template <class Choice>
  static Choice chosen(const std::string& word, const Names<Choice>& names,
                       const std::string& name) {
    if (const auto choice = choice_named(word, names)) return *choice;
    throw InputError(
        fmt::format("{} is \"{}\": give one of {}", name, word, fmt::join(all_names(names), ", ")));
  }

  /// The text to print if the arguments ask only for help or the version. Throws InputError.
  std::optional<std::string> parse(const std::vector<std::string>& arguments);
  /// The flags that were given, and their values.
  [[nodiscard]] Settings given() const;

 private:
  std::unique_ptr<CLI::App> parser_;
};

// Each throws an InputError that calls the text by `name`.
double number_from(const std::string& text, const std::string& name);
Index count_from(const std::string& text, const std::string& name);
/// Counts with an x between them, such as 256x2048.
std::vector<Index> sides_from(const std::string& text, const std::string& name);

std::vector<std::string> split(const std::string& text, char separator);

std::string version_text();

}  // namespace meniscus::apps
