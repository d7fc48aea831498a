#pragma once

#include <string>

// These functions convert a case file, as people really type and save it, to strict TOML. Line
// numbers are preserved, so that later messages point to the right line. On an error, both throw an
// InputError that starts with the file's `name`, followed by the line number if there is one.

namespace meniscus::detail {

/// Converts UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ending, to
/// UTF-8 text whose lines end in a line feed.
std::string decoded(const std::string& bytes, const std::string& name);

/// Rewrites decoded text as strict TOML:
/// - It removes comments, so they may be in any encoding.
/// - It replaces the typographic quotes, spaces and minus signs of word processors by ASCII ones.
/// - It rewrites `.5`, `1.` and `True` as `0.5`, `1.0` and `true`, and puts quotes around bare
///   words.
/// - It rejects keys and brackets that are nested too deeply.
std::string strict_toml(const std::string& text, const std::string& name);

}  // namespace meniscus::detail
