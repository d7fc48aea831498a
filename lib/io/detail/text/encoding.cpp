#include <iconv.h>

#include <cstdint>
#include <meniscus/io/detail/text/encoding.hpp>
#include <string_view>

namespace meniscus::detail {
namespace {

using namespace std::string_view_literals;

bool has_mark(std::string_view bytes, std::string_view mark) {
  return bytes.substr(0, mark.size()) == mark;
}

/// Returns the name of the encoding if it is UTF-16 or UTF-32, and null for UTF-8. UTF-16 without a
/// byte-order mark is recognised by the zero byte in its first character, which is ASCII.
const char* wide_encoding_of(std::string_view bytes) {
  if (has_mark(bytes, "\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (has_mark(bytes, "\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (has_mark(bytes, "\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  return has_mark(bytes, "\xFE\xFF") || bytes[0] == 0 ? "UTF-16BE" : nullptr;
}

}  // namespace

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(text) : std::nullopt;
}

std::optional<std::string> decoded(std::string bytes) {
  const char* encoding = wide_encoding_of(bytes);
  std::optional<std::string> result =
      encoding != nullptr ? to_utf8(std::move(bytes), encoding) : std::move(bytes);
  if (!result || result->find('\0') != std::string::npos) return std::nullopt;
  std::string& text = *result;
  std::size_t kept = 0;
  for (std::size_t i = has_mark(text, "\uFEFF") ? 3 : 0; i < text.size(); ++i) {
    const char c = text[i];
    // 0x1A is the end-of-file mark of DOS.
    if (c == '\x1A' || (c == '\r' && text[i + 1] == '\n')) continue;
    text[kept++] = c == '\r' ? '\n' : c;
  }
  text.resize(kept);
  return result;
}

}  // namespace meniscus::detail
