#include <fmt/format.h>

#include <algorithm>
#include <meniscus/domain/detail/route.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct Request {
  Coordinates node;
  Index direction;
};

void add_value(Cargo& cargo, int rank, Strand value, int longest_strand) {
  if (cargo.parcels.empty() || cargo.parcels.back().rank != rank) {
    cargo.parcels.push_back({rank, cargo.values, 0});
  }
  ++cargo.parcels.back().count;
  value.place = cargo.values++;
  if (!cargo.strands.empty()) {
    Strand& last = cargo.strands.back();
    if (last.site + last.count == value.site && last.direction == value.direction &&
        last.count < longest_strand) {
      ++last.count;
      return;
    }
  }
  cargo.strands.push_back(value);
}

}  // namespace

Route plan_route(const Ranks& ranks, const Decomposition& decomposition, const Geometry& geometry,
                 const std::vector<Need>& needs, int longest_strand) {
  const Block& block = geometry.block();
  const auto step = [&](int direction) {
    return block.layout().step(block.dimension(), direction);
  };
  std::vector<std::vector<Need>> by_owner(ranks.count());
  for (const Need& need : needs) by_owner[decomposition.owner(need.node)].push_back(need);

  Route route;
  std::vector<Bytes> asked;
  for (int rank = 0; rank < ranks.count(); ++rank) {
    std::stable_sort(by_owner[rank].begin(), by_owner[rank].end(),
                     [](const Need& a, const Need& b) { return a.direction < b.direction; });
    std::vector<Request> requests;
    for (const auto& [node, direction, site] : by_owner[rank]) {
      requests.push_back({node, direction});
      add_value(route.received, rank, {site, step(direction), 0, direction, 1}, longest_strand);
    }
    asked.push_back(to_bytes(requests));
  }
  asked = ranks.trade(asked);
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
      add_value(route.sent, rank, {site + step(direction), step(direction), 0, direction, 1},
                longest_strand);
    }
  }
  return route;
}

}  // namespace meniscus::detail
