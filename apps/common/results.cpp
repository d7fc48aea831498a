#include "common/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

namespace meniscus::apps {

struct Json::Value {
  nlohmann::ordered_json json;
};

Json::Json(Value value) : value_(std::make_shared<const Value>(std::move(value))) {}
Json::Json() : Json(Value{nullptr}) {}
Json::Json(bool value) : Json(Value{value}) {}
Json::Json(int value) : Json(Value{value}) {}
Json::Json(Index value) : Json(Value{value}) {}
Json::Json(double value) : Json(Value{value}) {}
Json::Json(const char* text) : Json(Value{text}) {}
Json::Json(const std::string& text) : Json(Value{text}) {}
Json::Json(std::initializer_list<Cell> members) : Json(Row(members)) {}

Json::Json(const Row& members) {
  auto object = nlohmann::ordered_json::object();
  for (const Cell& member : members) object[member.name] = member.value.value_->json;
  *this = Json(Value{std::move(object)});
}

Json::Json(const std::vector<Json>& items) {
  auto array = nlohmann::ordered_json::array();
  for (const Json& item : items) array.push_back(item.value_->json);
  *this = Json(Value{std::move(array)});
}

Json Json::parse(const std::string& text) {
  return Json(Value{nlohmann::ordered_json::parse(text)});
}

std::string Json::dump() const {
  return value_->json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

std::string Json::formatted(const std::string& format) const {
  const bool in_percent = format.back() == '%';
  const std::string field = "{:" + format.substr(0, format.find('%')) + (in_percent ? "}%" : "}");
  std::string text;
  // A single value is iterated like an array of one, and a null like an empty array.
  for (const auto& item : value_->json) {
    if (!text.empty()) text += ", ";
    text += item.is_string()
                ? fmt::format(fmt::runtime(field), item.get<std::string>())
                : fmt::format(fmt::runtime(field), (in_percent ? 100 : 1) * item.get<double>());
  }
  return text.empty() ? "-" : text;
}

bool Json::has(const std::string& member) const { return value_->json.contains(member); }

Json Json::operator[](const std::string& member) const {
  return Json(Value{value_->json.at(member)});
}

Row Json::members() const {
  Row row;
  if (!value_->json.is_object()) return row;
  for (const auto& member : value_->json.items())
    row.push_back({member.key(), Json(Value{member.value()})});
  return row;
}

double Json::number() const { return value_->json.get<double>(); }

Row& operator+=(Row& row, const Row& more) {
  row.insert(row.end(), more.begin(), more.end());
  return row;
}

Row operator+(Row row, const Row& more) { return row += more; }

std::vector<double> column(const Table& table, const std::string& name, std::size_t first) {
  std::vector<double> numbers;
  for (std::size_t i = first; i < table.size(); ++i) {
    for (const Cell& cell : table[i]) {
      if (cell.name == name) numbers.push_back(cell.value.number());
    }
  }
  return numbers;
}

std::string csv_text(const Table& table) {
  std::string text;
  for (const Cell& cell : table.at(0)) text += cell.name + ',';
  text.back() = '\n';
  for (const Row& row : table) {
    for (const Cell& cell : row) text += fmt::format("{},", cell.value.number());
    text.back() = '\n';
  }
  return text;
}

std::string RowPrinter::text_of(const Row& row) {
  std::string heading, line;
  for (const Cell& cell : row) {
    if (cell.format.empty()) continue;
    const std::string value = cell.value.formatted(cell.format);
    std::string name = cell.name;
    for (const Cell& member : cell.value.members())
      name += (name == cell.name ? ": " : ", ") + member.name;
    const std::size_t width = std::max({name.size(), value.size(), std::size_t{7}}) + 2;
    heading += fmt::format("{:>{}}", name, width);
    line += fmt::format("{:>{}}", value, width);
  }
  if (line.empty()) return line;
  return std::exchange(heading_, heading) == heading ? line : heading + '\n' + line;
}

}  // namespace meniscus::apps
