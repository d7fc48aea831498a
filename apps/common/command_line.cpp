#include "common/command_line.hpp"

#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <meniscus/solver/runtime.hpp>
#include <sstream>

namespace meniscus::apps {

CommandLine::CommandLine(const std::string& program, const std::string& description)
    : parser_(std::make_unique<CLI::App>(description, program)) {
  parser_->set_version_flag("--version", version_text(), "Print the version and back end");
  parser_->get_formatter()->column_width(36);
  parser_->footer(
      "Flags that start with --kokkos- go to Kokkos. OMP_NUM_THREADS sets the threads.\n"
      "Exit status: 0 done, 1 the run failed, 2 bad input, 75 stopped early with a checkpoint.");
}

CommandLine::~CommandLine() = default;

void CommandLine::flag(const std::string& name, bool& value, const std::string& help) {
  parser_->add_flag(name, value, help);
}

void CommandLine::option(const std::string& name, const std::string& placeholder,
                         const std::string& help,
                         const std::function<void(const std::string&)>& read) {
  const auto read_all = [read](const CLI::results_t& words) {
    for (const std::string& word : words) read(word);
    return true;
  };
  CLI::Option* added = parser_->add_option(name, read_all, help)->type_name(placeholder);
  if (name.front() == '-') {
    added->take_all();
  } else {
    added->required();
  }
}

void CommandLine::option(const std::string& name, double& value, const std::string& help) {
  option(name, "NUMBER", fmt::format("{} (default {:g})", help, value),
         [name, &value](const std::string& word) { value = number_from(word, name); });
}

void CommandLine::option(const std::string& name, Index& value, const std::string& help) {
  option(name, "COUNT", fmt::format("{} (default {})", help, value),
         [name, &value](const std::string& word) { value = count_from(word, name); });
}

void CommandLine::option(const std::string& name, std::optional<double>& value,
                         const std::string& help) {
  option(name, "NUMBER", help,
         [name, &value](const std::string& word) { value = number_from(word, name); });
}

void CommandLine::option(const std::string& name, std::optional<Index>& value,
                         const std::string& help) {
  option(name, "COUNT", help,
         [name, &value](const std::string& word) { value = count_from(word, name); });
}

void CommandLine::option(const std::string& name, std::vector<double>& values,
                         const std::string& help) {
  const std::string defaults =
      values.empty() ? "" : fmt::format(" (default {:g})", fmt::join(values, ","));
  option(name, "NUMBER,...", help + defaults, [name, &values](const std::string& words) {
    values.clear();
    for (const std::string& word : split(words, ',')) values.push_back(number_from(word, name));
  });
}

std::optional<std::string> CommandLine::parse(const std::vector<std::string>& arguments) {
  try {
    parser_->parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    parser_->exit(request, text);
    return text.str();
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see {} --help", error.what(), parser_->get_name()));
  }
  return std::nullopt;
}

Settings CommandLine::given() const {
  Settings flags;
  for (const CLI::Option* option : parser_->get_options()) {
    if (option->count() == 0) continue;
    flags.emplace_back(option->get_name(), fmt::to_string(fmt::join(option->results(), " ")));
  }
  return flags;
}

double number_from(const std::string& text, const std::string& name) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(value)) {
    throw InputError(fmt::format("{} is \"{}\": give a finite number, such as 0.5", name, text));
  }
  return value;
}

Index count_from(const std::string& text, const std::string& name) {
  const double value = number_from(text, name);
  if (value < 0 || value > 1e15 || value != std::floor(value)) {
    throw InputError(fmt::format("{} is \"{}\": give a whole number from 0 to 1e15", name, text));
  }
  return static_cast<Index>(value);
}

std::vector<Index> sides_from(const std::string& text, const std::string& name) {
  std::string plain = text;
  std::replace(plain.begin(), plain.end(), 'X', 'x');
  std::vector<Index> sides;
  for (const std::string& side : split(plain, 'x')) sides.push_back(count_from(side, name));
  return sides;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string version_text() {
  const BuildInfo build = build_info();
  const std::string& mpi = build.mpi_library;
  return fmt::format("Meniscus {} ({} back end, Kokkos {}, {}, commit {})", build.version,
                     build.backend, build.kokkos_version, mpi.empty() ? "no MPI" : mpi,
                     build.commit);
}

}  // namespace meniscus::apps
