#include "common/csv.hpp"

#include <fmt/format.h>

namespace meniscus::apps {

std::string csv_text(const std::vector<Column>& columns) {
  std::string text;
  for (const Column& column : columns) text += column.name + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < columns.front().values.size(); ++row) {
    for (const Column& column : columns) text += fmt::format("{},", column.values[row]);
    text.back() = '\n';
  }
  return text;
}

}  // namespace meniscus::apps
