#pragma once

#include <filesystem>
#include <meniscus/support/vector.hpp>
#include <string>
#include <utility>
#include <vector>

namespace meniscus::apps {

struct Column {
  std::string name;
  std::vector<double> values;
};

/// Columns of equal length, with every digit.
void write_csv(const std::filesystem::path& path, const std::vector<Column>& columns);

/// Column names and their values at one step.
using Row = std::vector<std::pair<std::string, double>>;

/// Adds a line to history.csv, after the header if the file is new. Throws RunError.
void append_to_history(const std::filesystem::path& path, Index step, const Row& row);

/// Removes the lines from this step on, and one that a kill cut short.
void cut_history(const std::filesystem::path& path, Index first_removed);

}  // namespace meniscus::apps
