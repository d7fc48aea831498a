#pragma once

#include <cstdlib>
#include <filesystem>

#include "source_dir.hpp"

namespace meniscus::test {

/// Returns a file of the checkout, or of the copy that MENISCUS_SOURCE names. tools/checkup/pack
/// must copy each such file.
inline std::filesystem::path source_file(const std::filesystem::path& relative) {
  const char* const copy = std::getenv("MENISCUS_SOURCE");
  return (copy != nullptr ? copy : MENISCUS_SOURCE_DIR) / relative;
}

}  // namespace meniscus::test
