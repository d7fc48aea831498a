#pragma once

#include <array>
#include <initializer_list>
#include <memory>
#include <meniscus/support/vector.hpp>
#include <optional>
#include <string>
#include <vector>

// A program states each result once, as a cell of a row. The same row can then be printed, written
// as a line of a CSV file, and put into the summary.

namespace meniscus::apps {

struct Cell;
using Row = std::vector<Cell>;
using Table = std::vector<Row>;

/// A JSON value. It confines nlohmann-json, which is slow to compile, to one source file. A row
/// becomes an object, in which a later cell replaces an earlier one of the same name.
class Json {
 public:
  /// Makes a null.
  Json();
  Json(bool value);
  Json(int value);
  Json(Index value);
  Json(double value);
  Json(const char* text);
  Json(const std::string& text);
  Json(const Row& members);
  Json(std::initializer_list<Cell> members);
  Json(const std::vector<Json>& items);
  template <class T>
  Json(const std::vector<T>& items) : Json(std::vector<Json>(items.begin(), items.end())) {}
  template <class T>
  Json(const std::array<T, 3>& items) : Json(std::vector<Json>(items.begin(), items.end())) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}

  static Json parse(const std::string& text);
  [[nodiscard]] std::string dump() const;
  /// Returns the value as it is printed; see `Cell::format`.
  [[nodiscard]] std::string formatted(const std::string& format) const;

  [[nodiscard]] bool has(const std::string& member) const;
  Json operator[](const std::string& member) const;
  [[nodiscard]] Row members() const;
  [[nodiscard]] double number() const;

 private:
  struct Value;
  explicit Json(Value value);

  std::shared_ptr<const Value> value_;
};

struct Cell {
  std::string name;
  Json value;
  /// Only a cell with a format is printed. It is one of fmt's, such as ".3f" or "s", and with a
  /// final "%" it prints a fraction in percent.
  std::string format{};
};

Row& operator+=(Row& row, const Row& more);
Row operator+(Row row, const Row& more);

/// Returns the numbers of one name, from the row `first` on.
std::vector<double> column(const Table& table, const std::string& name, std::size_t first = 0);

/// Formats rows of numbers as CSV, at full precision. The first row names the columns.
std::string csv_text(const Table& table);

/// Lays out the printed cells of one row after another.
class RowPrinter {
 public:
  /// Returns a row's line, after a heading if its columns are not those of the row before.
  std::string text_of(const Row& row);

 private:
  std::string heading_;
};

}  // namespace meniscus::apps
