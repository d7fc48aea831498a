#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace meniscus::detail {

/// Its objects keep their order, so they search all their members for a key. An object with a
/// member for each solid must therefore be made by `append_member` or `parse_json`.
using Json = nlohmann::ordered_json;

/// Adds a member that an object does not have yet.
void append_member(Json& object, const std::string& key, Json value);
/// The result is null if the text is not JSON.
Json parse_json(const std::string& text);

/// Returns indented text that ends in a line feed. Bytes that are not UTF-8 are replaced.
std::string to_text(const Json& json);
/// Returns the same on one line.
std::string to_line(const Json& json);

}  // namespace meniscus::detail
