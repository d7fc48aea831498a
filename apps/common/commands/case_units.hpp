#pragma once

#include "common/describe.hpp"

namespace meniscus::apps {

// Both of these return text for a report.

/// Writes a value that is already in the units of its case, with their symbol if they are SI.
inline std::string with_symbol(const std::string& number, Quantity quantity,
                               const Problem& problem) {
  if (!problem.units || quantity == Quantity::number) return number;
  return number + ' ' + symbol_of(quantity, static_cast<int>(problem.domain.size.size()));
}

/// Writes a value that is in lattice units in those of its case.
inline std::string amount(double value, Quantity quantity, const Problem& problem, int digits = 6) {
  return with_symbol(fmt::format("{:.{}g}", value * unit_of(quantity, problem.units), digits),
                     quantity, problem);
}

}  // namespace meniscus::apps
