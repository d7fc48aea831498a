#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <meniscus/support/errors.hpp>
#include <string_view>

namespace meniscus::detail {
namespace {

constexpr std::uintmax_t largest_table = std::uintmax_t{1} << 30;
constexpr std::string_view table_blanks = " \t\v\f";

std::string_view without(std::string_view text, std::string_view letters) {
  const std::size_t first = text.find_first_not_of(letters);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(letters) + 1 - first);
}

/// A spreadsheet's error, such as #DIV/0!, is no comment but a value that must be refused.
std::size_t start_of_comment(std::string_view line) {
  const std::size_t start = line.find_first_of("#%");
  if (start == std::string_view::npos) return start;
  for (const std::string_view error :
       {"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (line.substr(start, error.size()) == error) return std::string_view::npos;
  }
  return start;
}

/// Reads the integers of a table one by one, so that they need no memory beside the text.
class TableCursor {
 public:
  TableCursor(std::string name, std::shared_ptr<const std::string> text)
      : name_(std::move(name)), text_(std::move(text)), rest_(*text_) {}

  /// Moves to the next line that has values, and returns false if there is none.
  bool next_row() {
    follows_gap_ = false;
    while (!rest_.empty()) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      ++line_;
      row_ = without(line.substr(0, start_of_comment(line)), " \v\f");
      // A spreadsheet writes an empty row, and empty columns, as separators alone.
      row_ = row_.substr(0, row_.find_last_not_of(" \t,;") + 1);
      if (row_.empty()) {
        follows_gap_ = true;
        continue;
      }
      if (separator_ == 0) separator_ = separator_of(row_);
      return true;
    }
    return false;
  }

  [[nodiscard]] bool row_has_more() const { return !row_.empty(); }
  /// Whether an empty line or a comment comes before this row.
  [[nodiscard]] bool follows_gap() const { return follows_gap_; }

  double next_value() {
    if (separator_ == ' ') row_ = without(row_, table_blanks);
    const std::string_view cell = row_.substr(
        0, separator_ == ' ' ? row_.find_first_of(table_blanks) : row_.find(separator_));
    row_.remove_prefix(std::min(cell.size() + 1, row_.size()));
    return integer_in(without(cell, " \t\v\f\"'"));
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("{}:{}: {}", name_, std::max<Index>(line_, 1), message));
  }

 private:
  /// Only one separator counts in a file, so that a decimal comma cannot split a value in two.
  static char separator_of(std::string_view row) {
    if (row.find(';') != std::string_view::npos) return ';';
    const std::string_view values = without(row, table_blanks);
    if (values.find(',') != std::string_view::npos) return ',';
    const bool has_only_tabs = values.find('\t') != std::string_view::npos &&
                               values.find(' ') == std::string_view::npos && row[0] != '\t';
    return has_only_tabs ? '\t' : ' ';
  }

  /// An integer may be written as a real number, as numpy.savetxt does by default.
  [[nodiscard]] double integer_in(std::string_view cell) const {
    if (cell.empty())
      fail("a cell is empty: give every pixel a value, and remove any header or index column");
    const char* const end = cell.data() + cell.size();
    double value = 0;
    const auto [stop, fault] = std::from_chars(cell.data() + (cell[0] == '+' ? 1 : 0), end, value);
    if (fault != std::errc() || stop != end || value != std::floor(value) ||
        std::abs(value) > 1e15) {
      fail(fmt::format(
          "`{}` is not an integer: give only integers, between spaces, tabs, commas or semicolons, "
          "and begin any other line with #",
          printable(cell)));
    }
    return value;
  }

  std::string name_;
  std::shared_ptr<const std::string> text_;
  std::string_view rest_, row_;
  Index line_ = 0;
  char separator_ = 0;
  bool follows_gap_ = false;
};

struct TableOutline {
  Index values = 0;
  Index columns = 0, rows = 0;
  /// The rows come in blocks, between empty lines or comments.
  Index rows_of_first_block = 0;
  /// Each of these is the place of the first irregularity, if there is one.
  std::optional<TableCursor> ragged_row, uneven_block;
  bool first_row_counts_up = true;
};

TableOutline outline_of(TableCursor cursor) {
  TableOutline table;
  while (cursor.next_row()) {
    if (table.rows_of_first_block == 0 && cursor.follows_gap())
      table.rows_of_first_block = table.rows;
    const bool starts_block =
        table.rows_of_first_block > 0 && table.rows % table.rows_of_first_block == 0;
    if (table.rows > 0 && starts_block != cursor.follows_gap() && !table.uneven_block)
      table.uneven_block = cursor;
    Index columns = 0;
    for (double previous = 0; cursor.row_has_more(); ++columns) {
      const double value = cursor.next_value();
      if (table.rows == 0 && columns > 0 && value != previous + 1)
        table.first_row_counts_up = false;
      previous = value;
    }
    if (table.rows++ == 0) table.columns = columns;
    if (columns != table.columns && !table.ragged_row) table.ragged_row = cursor;
    table.values += columns;
  }
  if (table.rows == 0) cursor.fail("the file has no values: give a table of integers");
  if (table.rows_of_first_block == 0) table.rows_of_first_block = table.rows;
  if (table.rows % table.rows_of_first_block != 0 && !table.uneven_block)
    table.uneven_block = cursor;
  return table;
}

Coordinates size_of_table(const TableOutline& table, const std::optional<Coordinates>& given,
                          const std::string& name) {
  const bool is_list = table.columns == 1 || table.rows == 1;
  if (given && pixels_in(*given) == static_cast<double>(table.values) && !table.ragged_row &&
      (is_list || table.columns == (*given)[0] || table.columns == (*given)[0] * (*given)[1])) {
    const bool has_other_slices = !is_list && table.columns == (*given)[0] && !table.uneven_block &&
                                  table.rows_of_first_block > 1 &&
                                  table.rows_of_first_block < table.rows &&
                                  table.rows_of_first_block != (*given)[1] && (*given)[2] > 1;
    if (!has_other_slices) return *given;
  }
  if (table.ragged_row) {
    table.ragged_row->fail(
        fmt::format("this row does not have the {} values of the first: make all rows equally long",
                    table.columns));
  }
  if (is_list && !given) {
    throw InputError(
        fmt::format("{} is a list of {} values, which does not tell its size: give size = "
                    "[columns, rows, slices] beside the file",
                    name, table.values));
  }
  if (table.uneven_block) {
    table.uneven_block->fail(
        fmt::format("empty lines and comments separate slices, but this slice does not have the {} "
                    "rows of the first: make them equal, or give size beside the file",
                    table.rows_of_first_block));
  }
  // An empty line after every row is only double spacing.
  const Index rows = table.rows_of_first_block == 1 ? table.rows : table.rows_of_first_block;
  return {table.columns, rows, table.rows / rows};
}

}  // namespace

bool begins_as_text(const std::filesystem::path& path) {
  const std::string start = read_bytes(path, 4096);
  const auto is_control = [](unsigned char c) { return c < '\t' || (c > '\r' && c < '\x1A'); };
  return std::none_of(start.begin(), start.end(), is_control);
}

ImageFile open_text_table(const std::filesystem::path& path, const ImageStorage& storage) {
  const std::string name = path.string();
  if (std::filesystem::file_size(path) > largest_table) {
    throw InputError(fmt::format(
        "{} is larger than 1 GiB, the limit for a text table: save it with numpy.save", name));
  }
  // A large file that is no text at all is refused before it is loaded.
  std::optional<std::string> text =
      begins_as_text(path) ? decoded(read_bytes(path, largest_table)) : std::nullopt;
  if (!text)
    throw InputError(fmt::format("{} {}. If it is raw data, name it .raw", name, not_utf8));
  TableCursor cursor(name, std::make_shared<const std::string>(std::move(*text)));
  const TableOutline table = outline_of(cursor);
  ImageFile file{size_of_table(table, storage.size, name)};
  file.read_plane = [cursor, pixels = file.size[0] * file.size[1],
                     next = Index{0}](Index z) mutable {
    Image plane{std::vector<double>(pixels)};
    for (; next <= z; ++next) {
      for (double& level : plane.levels) {
        if (!cursor.row_has_more()) cursor.next_row();
        level = cursor.next_value();
      }
    }
    return plane;
  };
  if (table.first_row_counts_up && table.columns > 3) {
    file.objection =
        fmt::format("the first row of {} counts upwards, as a header does: remove it", name);
  }
  return file;
}

}  // namespace meniscus::detail
