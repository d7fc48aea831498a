#pragma once

#include <meniscus/analysis/detail/measurement.hpp>
#include <meniscus/case/recorder.hpp>
#include <meniscus/io/detail/description.hpp>

// The columns that `run_case` writes to the history. All ranks must make the same calls.

namespace meniscus::detail {

void add_statistics(HistoryRow& row, const Statistics& now, int dimension);
void add_volumes(HistoryRow& row, const Statistics& now);
void add_drop(HistoryRow& row, const Measurement& measurement, int dimension);
void add_loads(HistoryRow& row, const Simulation& simulation);

/// The flux of a line is the mean since the line before, so that the mass balances at any interval.
/// `marks` remembers the last lines, and must be kept in the checkpoint.
void add_side_flows(HistoryRow& row, const Simulation& simulation, Json& marks);

/// Adds the energy, the range of the temperature, and the heat flows. `marks` is as above.
void add_heat(HistoryRow& row, const Simulation& simulation, const Statistics& now, Json& marks);

/// Returns what a column holds. The members of the summary are named alike.
Quantity quantity_of_column(const std::string& name);

/// Returns the names that sides and solids give to columns.
std::vector<std::string> names_in_history(const CheckedProblem& checked);

}  // namespace meniscus::detail
