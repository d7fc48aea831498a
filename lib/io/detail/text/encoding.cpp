#include <algorithm>
#include <cwchar>
#include <locale>
#include <meniscus/io/detail/text/encoding.hpp>

namespace meniscus::detail {

std::optional<std::string> decoded(std::string bytes) {
  // This facet reads UTF-8 in every locale, and stops before the first byte that is not.
  const auto& utf8 = std::use_facet<std::codecvt<char32_t, char, std::mbstate_t>>(std::locale());
  std::mbstate_t state{};
  const std::size_t size = bytes.size();
  const auto valid = static_cast<std::size_t>(utf8.length(state, &bytes[0], &bytes[size], size));
  if (valid != size || bytes.find('\0') != std::string::npos) return std::nullopt;

  std::size_t kept = 0;
  for (std::size_t i = bytes.rfind("\uFEFF", 0) == 0 ? 3 : 0; i < size; ++i) {
    const char c = bytes[i];
    // 0x1A is the end-of-file mark of DOS.
    if (c == '\x1A' || (c == '\r' && bytes[i + 1] == '\n')) continue;
    bytes[kept++] = c == '\r' ? '\n' : c;
  }
  bytes.resize(kept);
  return bytes;
}

std::string printable(std::string_view word) {
  std::string shown(word.substr(0, 40));
  const auto is_unprintable = [](char c) { return c < ' ' || c > '~'; };
  std::replace_if(shown.begin(), shown.end(), is_unprintable, '?');
  return shown;
}

}  // namespace meniscus::detail
