#pragma once

#include <string>

// From a case file as people save and type it to strict TOML. Lines keep their numbers. Both
// functions throw an InputError that starts with `name` and, where there is one, the line.

namespace meniscus::detail {

/// From UTF-8, UTF-16 or UTF-32, with any byte-order mark and line ending, to UTF-8 lines.
std::string decoded(const std::string& bytes, const std::string& name);

/// Drops comments, which may be in any code page; straightens the quotes, spaces and minus signs of
/// word processors; and spells out `.5`, `1.`, `True` and words without quotes. Refuses deep
/// nesting.
std::string strict_toml(const std::string& text, const std::string& name);

}  // namespace meniscus::detail
