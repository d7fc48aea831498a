#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <memory>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/errors.hpp>

namespace CLI {
class App;
}

namespace meniscus::apps {

/// Pairs of a name and a value.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// A program's flags. This class confines CLI11, which is slow to compile, to one source file. It
/// also parses all numbers alike: `1e5` is accepted as a count, and NaN is rejected.
class CommandLine {
 public:
  CommandLine(const std::string& program, const std::string& description);
  ~CommandLine();

  void flag(const std::string& name, bool& value, const std::string& help);
  /// `read` is called for each time that the option is given. A name without dashes is a required
  /// positional argument.
  void option(const std::string& name, const std::string& placeholder, const std::string& help,
              const std::function<void(const std::string&)>& read);

  // These overloads show the variable's current value as the default in the help.
  void option(const std::string& name, double& value, const std::string& help);
  void option(const std::string& name, Index& value, const std::string& help);
  // These overloads show no default, so `help` should describe it.
  void option(const std::string& name, std::optional<double>& value, const std::string& help);
  void option(const std::string& name, std::optional<Index>& value, const std::string& help);
  /// Adds an option that takes a comma-separated list of numbers.
  void option(const std::string& name, std::vector<double>& values, const std::string& help);

  /// Adds an option that takes one of `names`. `Target` is either `Choice` or an optional `Choice`.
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

  /// Parses the arguments. If they ask only for help or the version, it returns the text to print.
  /// Throws InputError.
  std::optional<std::string> parse(const std::vector<std::string>& arguments);
  /// Returns the flags that were given, with their values.
  [[nodiscard]] Settings given() const;

 private:
  std::unique_ptr<CLI::App> parser_;
};

// If the text is invalid, these functions throw an InputError that refers to it as `name`.
double number_from(const std::string& text, const std::string& name);
Index count_from(const std::string& text, const std::string& name);
/// Parses counts that are separated by an x, such as 256x2048.
std::vector<Index> sides_from(const std::string& text, const std::string& name);

std::vector<std::string> split(const std::string& text, char separator);

std::string version_text();

}  // namespace meniscus::apps
