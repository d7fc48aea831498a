#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace meniscus::detail {

/// Returns UTF-8 text without its byte-order mark, and with a line feed for any line ending. The
/// result is empty if the bytes are not UTF-8 text, and `not_utf8` is then the message.
std::optional<std::string> decoded(std::string bytes);

/// Follows the name of a file in a message.
constexpr const char* not_utf8 =
    "is not text in UTF-8: choose that encoding under \"Save as\" in your editor, or the type "
    "\"CSV UTF-8\" in a spreadsheet";

/// Returns the start of a word from a file, with ? for each byte that a message should not print.
std::string printable(std::string_view word);

/// Returns the number in up to 8 bytes, of which the first is the least significant.
inline std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (std::size_t i = bytes.size(); i-- > 0;)
    number = number << 8 | static_cast<unsigned char>(bytes[i]);
  return number;
}

}  // namespace meniscus::detail
