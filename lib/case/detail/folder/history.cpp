#include <fmt/format.h>

#include <algorithm>
#include <meniscus/case/detail/folder/history.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <sstream>

namespace meniscus::detail {
namespace {

using Cells = std::vector<std::string>;

/// Splits a line of CSV, and takes off the quotes and the padding that a spreadsheet may have
/// added.
Cells cells_of(const std::string& line) {
  Cells cells(1);
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"' && !(is_quoted && line[i + 1] == '"')) {
      is_quoted = !is_quoted;
    } else if (line[i] == ',' && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[line[i] == '"' ? ++i : i];
    }
  }
  for (std::string& cell : cells) {
    cell.erase(cell.find_last_not_of(" \t") + 1);
    cell.erase(0, cell.find_first_not_of(" \t"));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string line_of(const Cells& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    if (!line.empty()) line += ',';
    const bool needs_quotes = cell.find_first_of(",\"") != std::string::npos;
    if (needs_quotes) line += '"';
    for (const char letter : cell) line.append(letter == '"' ? 2 : 1, letter);
    if (needs_quotes) line += '"';
  }
  return line;
}

bool is_number(const std::string& cell) {
  char* end = nullptr;
  std::strtod(cell.c_str(), &end);
  return !cell.empty() && *end == '\0';
}

Index step_of(const std::string& line) { return std::llround(std::strtod(line.c_str(), nullptr)); }

[[noreturn]] void refuse(const std::string& place, const std::string& fault) {
  throw InputError(fmt::format(
      "{}: {}, so the run cannot add to it: put back the file as the run wrote it, or rename it to "
      "begin a new history at the checkpoint",
      place, fault));
}

void check_header(const Cells& cells, const std::string& expected, const std::string& place) {
  if (cells[0].find_first_of(";\t") != std::string::npos)
    refuse(place, "it has been saved with semicolons or tabs in place of commas");
  if (expected.empty() ? cells[0] != "step" : cells != cells_of(expected))
    refuse(place, "this line does not name the run's columns");
}

}  // namespace

void History::take_header(const std::filesystem::path& path, const HistoryRow& row) {
  Cells names{"step"};
  for (const auto& [name, value] : row) {
    if (name.find_first_of("\r\n") != std::string::npos)
      throw InputError("the name of a column of the history has a line break: remove that");
    names.push_back(name);
  }
  const std::string header = line_of(names);
  if (!is_empty() && header != header_) {
    throw InputError(
        fmt::format("{} has the columns {:.200}, and cannot go on with {:.200}: keep "
                    "them as they were, or choose another folder",
                    path.string(), header_, header));
  }
  header_ = header;
  names_.assign(names.begin() + 1, names.end());
}

void History::append(const std::filesystem::path& path, Index step, const HistoryRow& row) {
  // A file that was moved away during the run begins again.
  const bool is_new = is_empty() || !std::filesystem::exists(path);
  const auto has_name = [](const auto& column, const auto& name) { return column.first == name; };
  if (names_.empty() || !std::equal(row.begin(), row.end(), names_.begin(), names_.end(), has_name))
    take_header(path, row);
  std::string line = fmt::to_string(step);
  for (const auto& [name, value] : row) line += fmt::format(",{}", value);
  append_to_file(path, (is_new ? header_ + '\n' : "") + line + '\n');
  last_line_ = line;
  lines_ = is_new ? 1 : lines_ + 1;
}

bool History::ends_at(Index step) const { return lines_ > 0 && step_of(last_line_) == step; }

Json History::mark() const {
  return {{"header", header_}, {"lines", lines_}, {"last_line", last_line_}};
}

std::string History::read_up_to(const std::filesystem::path& path, const Json& mark, Index step) {
  const bool has_mark = !mark.is_null();
  const Index wanted = has_mark ? mark.at("lines").get<Index>() : -1;
  *this = {};
  if (wanted == 0) return "";
  const std::optional<std::string> text = decoded(read_bytes(path, SIZE_MAX));
  if (!text) refuse(path.string(), "it is not text in UTF-8");
  std::istringstream file(*text);
  std::string kept;
  std::size_t columns = 0;
  Index number = 0;
  for (std::string line; lines_ != wanted && std::getline(file, line);) {
    const std::string place = fmt::format("{}:{}", path.string(), ++number);
    const Cells cells = cells_of(line);
    if (cells.empty()) continue;
    if (is_empty()) {
      check_header(cells, has_mark ? mark.at("header").get<std::string>() : "", place);
      header_ = has_mark ? mark.at("header").get<std::string>() : line_of(cells);
      columns = cells.size();
      kept = header_ + '\n';
      continue;
    }
    if (!has_mark && (file.eof() || step_of(cells[0]) >= step)) break;
    if (++lines_ == wanted) {
      // The mark's copy is whole, even if the file ends within this line's last number.
      last_line_ = mark.at("last_line");
      if (!ends_at(step_of(cells[0])))
        refuse(place, "lines before this have been added or removed");
    } else {
      if (cells.size() != columns || !std::all_of(cells.begin(), cells.end(), is_number))
        refuse(place, file.eof() ? "it is cut short" : "this line has no number for some column");
      last_line_ = line_of(cells);
    }
    kept += last_line_ + '\n';
  }
  if (lines_ < wanted) {
    refuse(path.string(), fmt::format("it is cut short, with {} of the {} lines up to step {}",
                                      lines_, wanted, step));
  }
  return kept;
}

}  // namespace meniscus::detail
