#include <meniscus/io/detail/text/json.hpp>

namespace meniscus::detail {
namespace {

/// The parser adds each member by `operator[]`.
template <class Key, class Value, class... Unused>
struct AppendingMap : nlohmann::ordered_map<Key, Value> {
  Value& operator[](const Key& key) { return this->emplace_back(key, Value()).second; }
};

}  // namespace

void append_member(Json& object, const std::string& key, Json value) {
  if (object.is_null()) object = Json::object();
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

Json parse_json(const std::string& text) {
  const auto json = nlohmann::basic_json<AppendingMap>::parse(text, nullptr, false);
  return json.is_discarded() ? Json() : Json(json);
}

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string to_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace meniscus::detail
