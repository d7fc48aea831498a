#include <fmt/format.h>

#include <algorithm>
#include <meniscus/parallel/detail/exchange_plan.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct Request {
  Coordinates node;
  Index direction;
};

/// Appends one value to a buffer. It extends the last segment if it continues that segment.
void add_value(BufferLayout& layout, int rank, Segment value, int longest_segment) {
  if (layout.parts.empty() || layout.parts.back().rank != rank) {
    layout.parts.push_back({rank, layout.values, 0});
  }
  ++layout.parts.back().count;
  value.place = layout.values++;
  if (!layout.segments.empty()) {
    Segment& last = layout.segments.back();
    if (last.site + last.count == value.site && last.direction == value.direction &&
        last.count < longest_segment) {
      ++last.count;
      return;
    }
  }
  layout.segments.push_back(value);
}

}  // namespace

std::vector<Index> sites_of(const BufferLayout& layout) {
  std::vector<Index> sites;
  for (const Segment& segment : layout.segments) {
    for (int i = 0; i < segment.count; ++i) sites.push_back(segment.site + i);
  }
  std::sort(sites.begin(), sites.end());
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  return sites;
}

ExchangePlan plan_exchange(const Ranks& ranks, const Decomposition& decomposition,
                           const Geometry& geometry, const std::vector<RemoteValue>& needs,
                           int longest_segment) {
  const Block& block = geometry.block();
  const auto step = [&](int direction) {
    return block.layout().step(block.dimension(), direction);
  };
  std::vector<std::vector<RemoteValue>> by_owner(ranks.count());
  for (const RemoteValue& need : needs) by_owner[decomposition.owner(need.node)].push_back(need);

  ExchangePlan plan;
  std::vector<Bytes> asked;
  for (int rank = 0; rank < ranks.count(); ++rank) {
    std::stable_sort(
        by_owner[rank].begin(), by_owner[rank].end(),
        [](const RemoteValue& a, const RemoteValue& b) { return a.direction < b.direction; });
    std::vector<Request> requests;
    for (const auto& [node, direction, site] : by_owner[rank]) {
      requests.push_back({node, direction});
      add_value(plan.received, rank, {site, 0, direction, 1}, longest_segment);
    }
    asked.push_back(to_bytes(requests));
  }
  asked = ranks.all_to_all(asked);
  for (int rank = 0; rank < ranks.count(); ++rank) {
    for (const Request& request : from_bytes<Request>(asked[rank])) {
      const Index site = block.site(request.node);
      if (!geometry.is_fluid(site)) {
        throw InputError(fmt::format(
            "the ranks disagree on whether node {} is solid: give all the same solids, with no "
            "surface exactly on a node",
            node_text(request.node, block.dimension())));
      }
      const auto direction = static_cast<int>(request.direction);
      add_value(plan.sent, rank, {site + step(direction), 0, direction, 1}, longest_segment);
    }
  }
  return plan;
}

}  // namespace meniscus::detail
