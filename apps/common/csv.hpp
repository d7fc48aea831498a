#pragma once

#include <string>
#include <vector>

namespace meniscus::apps {

struct Column {
  std::string name;
  std::vector<double> values;
};

/// Formats columns of equal length as CSV, at full precision.
std::string csv_text(const std::vector<Column>& columns);

}  // namespace meniscus::apps
