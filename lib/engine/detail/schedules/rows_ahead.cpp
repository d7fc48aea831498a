#include <algorithm>
#include <meniscus/engine/detail/schedules/rows_ahead.hpp>

namespace meniscus::detail {
namespace {

/// With a margin, the nodes that go ahead get neither boundary rules nor halo copies, so they must
/// need none.
std::vector<bool> free_rows(const RowGraph& graph, const RowDepths& used,
                            const RowDepths& at_boundary, Index margin) {
  const auto is_unused = [&](Index line) {
    return !used.reaches(line, std::max<Index>(0, margin - 1));
  };
  std::vector<bool> is_free(graph.size());
  for (const Index row : graph.inner_rows()) {
    is_free[row] = graph.all_lines_around(row, is_unused) &&
                   (margin == 0 || !at_boundary.reaches(row, margin));
  }
  return is_free;
}

double share_of_work(const RowGraph& graph, const std::vector<bool>& is_free) {
  Index all = 1, free = 0;
  for (Index row = 0; row < graph.size(); ++row) {
    all += graph.costs()[row];
    if (is_free[row]) free += graph.costs()[row];
  }
  return static_cast<double>(free) / static_cast<double>(all);
}

}  // namespace

std::optional<RowsAhead> find_rows_ahead(const EngineSetup& setup, const RowGraph& graph) {
  if (!setup.declaration.may_work_ahead) return std::nullopt;
  RowDepths used = setup.boundaries.used_between_steps;
  for (const Index site : sites_of(setup.exchanges.nodes.sent))
    used.mark(setup.block.node_at_site(site));
  const RowDepths& at_boundary = setup.boundaries.at_boundary;

  RowsAhead whole{free_rows(graph, used, at_boundary, 0)};
  const double share = share_of_work(graph, whole.is_free);
  if (setup.execution.storage == Storage::dense) {
    const Layout& layout = setup.block.layout();
    RowsAhead trimmed{free_rows(graph, used, at_boundary, layout.alignment), layout.alignment};
    // The ends of a row are fetched a second time, and more slowly than the rest.
    const double kept =
        1 - 24.0 * static_cast<double>(layout.alignment) / static_cast<double>(layout.nx);
    if (kept * share_of_work(graph, trimmed.is_free) > std::max(share, 0.25)) return trimmed;
  }
  if (share < 0.25) return std::nullopt;

  return whole;
}

}  // namespace meniscus::detail
