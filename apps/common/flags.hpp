#pragma once

#include <fmt/format.h>

#include <functional>
#include <memory>
#include <meniscus/meniscus.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace CLI {
class App;
}

namespace meniscus::apps {

using Numbers = std::vector<double>;

/// The defaults of flags that stay empty unless they are given. Their help should say what then
/// applies. Any other default is added to the help.
constexpr std::optional<double> no_number;
constexpr std::optional<Index> no_count;

/// The numbers that a flag accepts. For any other, the message ends in "give " and `wanted`.
struct Range {
  std::function<bool(double)> holds;
  std::string wanted;
};

// The `reason` is added to the message, after a comma.
Range above(double low);
Range at_least(double low, const std::string& reason = "");
Range between(double low, double high, const std::string& reason = "");
Range not_zero(const std::string& reason);

/// Throws an InputError with the message unless the condition holds. It checks what depends on
/// several flags.
template <class... Values>
void require(bool condition, const char* message, const Values&... values) {
  if (!condition) throw InputError(fmt::vformat(message, fmt::make_format_args(values...)));
}

// If the text is invalid, these functions throw an InputError that refers to it as `name`.
double number_from(const std::string& text, const std::string& name, const Range& range = {});
Index count_from(const std::string& text, const std::string& name, const Range& range = {});
/// Parses counts that are separated by an x, such as 256x2048.
std::vector<Index> sides_from(const std::string& text, const std::string& name);

std::string joined(const std::vector<std::string>& words, const std::string& separator);
std::vector<std::string> split(const std::string& text, char separator);

template <class Choice>
Choice choice_from(const std::string& text, const std::string& name, const Names<Choice>& names) {
  const std::optional<Choice> choice = choice_named(text, names);
  require(choice.has_value(), "{} is \"{}\": give one of {}", name, text,
          joined(all_names(names), ", "));
  return *choice;
}

std::string version_text();

/// A program's flags and commands. This class confines CLI11, which is slow to compile, to one
/// source file. It also parses all numbers alike: `1e5` is a count, and NaN is rejected.
class Flags {
 public:
  Flags(const std::string& program, const std::string& description);
  ~Flags();

  /// Adds a command. If the arguments name it, `declare` is called to add its flags.
  void command(const std::string& name, const std::string& description,
               const std::function<void()>& declare);

  void flag(const std::string& name, bool& value, const std::string& help);
  /// `read` is called for each time that the option is given. A name without dashes is a required
  /// positional argument.
  void option(const std::string& name, const std::string& placeholder, const std::string& help,
              const std::function<void(const std::string&)>& read);
  /// Adds an option that sets a variable. `T` is double or Index, an optional of one, or `Numbers`,
  /// which are given with commas between them.
  template <class T>
  void option(const std::string& name, T& value, const std::string& help, const Range& range = {});
  /// Adds an option that takes one of `names`. `T` is either `Choice` or an optional `Choice`.
  template <class T, class Choice>
  void option(const std::string& name, T& value, const Names<Choice>& names,
              const std::string& help) {
    option(name, joined(all_names(names), "|"), help,
           [=, &value](const std::string& word) { value = choice_from(word, name, names); });
  }

  /// Makes a variable that lasts as long as the flags do.
  template <class T>
  T& keep(T initial) {
    return *static_cast<T*>(kept_.emplace_back(std::make_shared<T>(std::move(initial))).get());
  }
  // These add an option together with its variable, so that a command declares both in one place.
  template <class T>
  T& add(const std::string& name, T initial, const std::string& help, const Range& range = {}) {
    T& value = keep(std::move(initial));
    option(name, value, help, range);
    return value;
  }
  template <class T, class Choice>
  T& add(const std::string& name, T initial, const Names<Choice>& names, const std::string& help) {
    T& value = keep(std::move(initial));
    option(name, value, names, help);
    return value;
  }

  /// Parses the arguments. If they ask only for help or the version, it returns the text to print.
  /// Throws InputError.
  std::optional<std::string> parse(const std::vector<std::string>& arguments);
  /// Returns the flags that were given, with their values, apart from those that are `left_out`.
  [[nodiscard]] NamedValues given(const std::vector<std::string>& left_out) const;

 private:
  std::unique_ptr<CLI::App> program_;
  /// The program itself, or the command that has been named.
  CLI::App* parser_;
  std::vector<std::shared_ptr<void>> kept_;
};

}  // namespace meniscus::apps
