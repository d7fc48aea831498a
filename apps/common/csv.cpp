#include "common/csv.hpp"

#include <fmt/format.h>

#include <fstream>
#include <meniscus/io/detail/files.hpp>

namespace meniscus::apps {

void write_csv(const std::filesystem::path& path, const std::vector<Column>& columns) {
  std::string text;
  for (const Column& column : columns) text += column.name + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < columns.front().values.size(); ++row) {
    for (const Column& column : columns) text += fmt::format("{},", column.values[row]);
    text.back() = '\n';
  }
  detail::write_text_file(path, text);
}

void append_to_history(const std::filesystem::path& path, Index step, const Row& row) {
  std::string header = "step";
  std::string line = fmt::to_string(step);
  for (const auto& [name, value] : row) {
    header += ',' + name;
    line += fmt::format(",{}", value);
  }
  std::ofstream file(path, std::ios::app | std::ios::ate);
  if (file.tellp() == 0) file << header << '\n';
  file << line << '\n';
  file.close();
  if (!file) detail::throw_write_error(path);
}

void cut_history(const std::filesystem::path& path, Index first_removed) {
  std::ifstream file(path);
  std::string kept;
  for (std::string line; std::getline(file, line) && !file.eof();) {
    const bool is_header = kept.empty();
    if (!is_header && std::strtoll(line.c_str(), nullptr, 10) >= first_removed) break;
    kept += line + '\n';
  }
  detail::write_text_file(path, kept);
}

}  // namespace meniscus::apps
