#pragma once

#include <optional>
#include <string>

namespace meniscus::detail {

/// Converts text from an encoding that iconv knows. The result is empty if it is not valid in that.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding);

/// Converts UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ending, to
/// UTF-8 text whose lines end in a line feed. The result is empty if the bytes are not text.
std::optional<std::string> decoded(std::string bytes);

}  // namespace meniscus::detail
