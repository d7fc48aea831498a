#pragma once

#include <filesystem>
#include <meniscus/case/recorder.hpp>

namespace meniscus::detail {

/// Adds a line to history.csv, after a header if the file is new. Throws RunError.
void append_to_history(const std::filesystem::path& path, Index step, const HistoryRow& row);

/// Removes the lines from this step on, and a last line that a killed run left unfinished.
void cut_history(const std::filesystem::path& path, Index first_removed);

}  // namespace meniscus::detail
