#include "common/flags.hpp"

#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>
#include <type_traits>

namespace meniscus::apps {
namespace {

Range range_of(std::function<bool(double)> holds, const std::string& numbers,
               const std::string& reason) {
  return {std::move(holds), reason.empty() ? numbers : numbers + ", " + reason};
}

void add_version_flag(CLI::App& parser) {
  parser.set_version_flag("--version", version_text(), "Print the version and back end");
}

}  // namespace

Range above(double low) {
  return {[=](double x) { return x > low; }, fmt::format("a value above {:g}", low)};
}

Range at_least(double low, const std::string& reason) {
  return range_of([=](double x) { return x >= low; }, fmt::format("{:g} or more", low), reason);
}

Range between(double low, double high, const std::string& reason) {
  return range_of([=](double x) { return x >= low && x <= high; },
                  fmt::format("from {:g} to {:g}", low, high), reason);
}

Range not_zero(const std::string& reason) {
  return range_of([](double x) { return x != 0; }, "another value", reason);
}

double number_from(const std::string& text, const std::string& name, const Range& range) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  require(!text.empty() && *end == '\0' && std::isfinite(value),
          "{} is \"{}\": give a finite number, such as 0.5", name, text);
  require(!range.holds || range.holds(value), "{} is {}: give {}", name, text, range.wanted);
  return value;
}

Index count_from(const std::string& text, const std::string& name, const Range& range) {
  const double value = number_from(text, name, range);
  require(value >= 0 && value <= 1e15 && value == std::floor(value),
          "{} is \"{}\": give a whole number from 0 to 1e15", name, text);
  return static_cast<Index>(value);
}

std::vector<Index> sides_from(const std::string& text, const std::string& name) {
  std::string plain = text;
  std::replace(plain.begin(), plain.end(), 'X', 'x');
  std::vector<Index> sides;
  for (const std::string& side : split(plain, 'x')) sides.push_back(count_from(side, name));
  return sides;
}

std::string joined(const std::vector<std::string>& words, const std::string& separator) {
  return fmt::to_string(fmt::join(words, separator));
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text + separator);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::string version_text() {
  const BuildInfo build = build_info();
  const std::string& mpi = build.mpi_library;
  return fmt::format("Meniscus {} ({} back end, Kokkos {}, {}, commit {})", build.version,
                     build.backend, build.kokkos_version, mpi.empty() ? "no MPI" : mpi,
                     build.commit);
}

Flags::Flags(const std::string& program, const std::string& description)
    : program_(std::make_unique<CLI::App>(description, program)), parser_(program_.get()) {
  add_version_flag(*parser_);
  parser_->get_formatter()->column_width(36);
  parser_->footer(
      "Flags that start with --kokkos- go to Kokkos. OMP_NUM_THREADS sets the threads.\n"
      "Exit status: 0 done, 1 the run failed, 2 bad input, 75 stopped early with a checkpoint.");
}

Flags::~Flags() = default;

void Flags::command(const std::string& name, const std::string& description,
                    const std::function<void()>& declare) {
  CLI::App* command = program_->require_subcommand(1)->add_subcommand(name, description);
  add_version_flag(*command);
  command->preparse_callback([this, command, declare](std::size_t /*arguments*/) {
    parser_ = command;
    declare();
  });
}

void Flags::flag(const std::string& name, bool& value, const std::string& help) {
  parser_->add_flag(name, value, help);
}

void Flags::option(const std::string& name, const std::string& placeholder, const std::string& help,
                   const std::function<void(const std::string&)>& read) {
  CLI::Option* added = parser_->add_option(name, CLI::callback_t{}, help);
  added->type_name(placeholder)->each(read);
  if (name.front() == '-') {
    added->take_all();
  } else {
    added->required();
  }
}

template <class T>
void Flags::option(const std::string& name, T& value, const std::string& help, const Range& range) {
  constexpr bool is_list = std::is_same_v<T, Numbers>;
  constexpr bool is_count = std::is_same_v<T, Index> || std::is_same_v<T, std::optional<Index>>;
  std::string initial;
  if constexpr (is_list) initial = fmt::format("{:g}", fmt::join(value, ","));
  if constexpr (std::is_same_v<T, double>) initial = fmt::format("{:g}", value);
  if constexpr (std::is_same_v<T, Index>) initial = std::to_string(value);
  const auto read = [name, range, &value](const std::string& text) {
    if constexpr (is_list) {
      value.clear();
      for (const std::string& word : split(text, ','))
        value.push_back(number_from(word, name, range));
    } else if constexpr (is_count) {
      value = count_from(text, name, range);
    } else {
      value = number_from(text, name, range);
    }
  };
  option(name, fmt::format("{}{}", is_count ? "COUNT" : "NUMBER", is_list ? ",..." : ""),
         initial.empty() ? help : fmt::format("{} (default {})", help, initial), read);
}

template void Flags::option(const std::string&, double&, const std::string&, const Range&);
template void Flags::option(const std::string&, Index&, const std::string&, const Range&);
template void Flags::option(const std::string&, std::optional<double>&, const std::string&,
                            const Range&);
template void Flags::option(const std::string&, std::optional<Index>&, const std::string&,
                            const Range&);
template void Flags::option(const std::string&, Numbers&, const std::string&, const Range&);

std::optional<std::string> Flags::parse(const std::vector<std::string>& arguments) {
  try {
    program_->parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program_->exit(request, text);
    return text.str();
  } catch (const CLI::ParseError& error) {
    const bool has_command = parser_ != program_.get();
    require(has_command || program_->get_require_subcommand_min() == 0,
            "give one of the commands below\n\n{}", program_->help());
    throw InputError(fmt::format("{}; see {}{} --help", error.what(), program_->get_name(),
                                 has_command ? ' ' + parser_->get_name() : ""));
  }
  return std::nullopt;
}

NamedValues Flags::given(const std::vector<std::string>& left_out) const {
  NamedValues flags;
  for (const CLI::Option* option : parser_->get_options()) {
    const std::string name = option->get_name();
    if (option->count() > 0 && std::count(left_out.begin(), left_out.end(), name) == 0)
      flags.emplace_back(name, joined(option->results(), " "));
  }
  return flags;
}

}  // namespace meniscus::apps
