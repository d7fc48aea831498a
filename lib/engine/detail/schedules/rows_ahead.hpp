#pragma once

#include <meniscus/engine/detail/schedules/row_graph.hpp>

namespace meniscus::detail {

/// The part of a block that may take the next step before the present one has ended, because the
/// boundaries' kernels and the messages between the two steps do not touch it.
struct RowsAhead {
  /// For each row, whether it may begin the next step early.
  std::vector<bool> is_free;
  /// If this is not 0, about so many nodes at each end of a free row stay behind; see `Window`.
  Index margin = 0;
};

/// Returns nothing if too few rows are free for two steps in one pass to pay.
std::optional<RowsAhead> find_rows_ahead(const EngineSetup& setup, const RowGraph& graph);

}  // namespace meniscus::detail
