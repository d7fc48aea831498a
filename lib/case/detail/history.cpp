#include <fmt/format.h>

#include <fstream>
#include <meniscus/case/detail/history.hpp>
#include <meniscus/io/detail/files.hpp>

namespace meniscus::detail {

void append_to_history(const std::filesystem::path& path, Index step, const HistoryRow& row) {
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
  if (!file) throw_write_error(path);
}

void cut_history(const std::filesystem::path& path, Index first_removed) {
  std::ifstream file(path);
  std::string kept;
  for (std::string line; std::getline(file, line) && !file.eof();) {
    const bool is_header = kept.empty();
    if (!is_header && std::strtoll(line.c_str(), nullptr, 10) >= first_removed) break;
    kept += line + '\n';
  }
  write_text_file(path, kept);
}

}  // namespace meniscus::detail
