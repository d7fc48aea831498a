#pragma once

#include <string>

// Converts a case file, as people really type it, to strict TOML. Line numbers are preserved, so
// that later messages point to the right line. An error is an InputError that starts with the
// file's `name` and the line number.

namespace meniscus::detail {

/// Rewrites decoded text as strict TOML:
/// - It removes comments.
/// - It replaces the typographic quotes, spaces and minus signs of word processors by ASCII ones.
/// - It rewrites `.5`, `1.` and `True` as `0.5`, `1.0` and `true`, and puts quotes around bare
///   words.
/// - It rejects keys that are nested too deeply.
std::string strict_toml(const std::string& text, const std::string& name);

}  // namespace meniscus::detail
