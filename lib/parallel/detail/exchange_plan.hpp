#pragma once

#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

namespace meniscus::detail {

/// A value that another rank has: the population that leaves `node` in a direction, or with the
/// direction 0 a value of the node itself. It is wanted at `site`.
struct RemoteValue {
  Coordinates node;
  int direction;
  Index site;
};

/// Values at consecutive sites, and their place in a buffer.
struct Segment {
  Index site;
  Index step;  // of the direction
  Index place;
  int direction;
  int count;
};

/// All that a rank sends in one exchange, or all that it receives.
struct BufferLayout {
  /// The part of the buffer for one other rank.
  struct Part {
    int rank;
    Index place, count;
  };

  std::vector<Segment> segments;
  std::vector<Part> parts;
  Index values = 0;
};

struct ExchangePlan {
  BufferLayout sent, received;
};

/// Tells each owner what is needed of it. A message is then bare values, in the order in which they
/// were asked for, and so depends on neither side's storage.
ExchangePlan plan_exchange(const Ranks& ranks, const Decomposition& decomposition,
                           const Geometry& geometry, const std::vector<RemoteValue>& needs,
                           int longest_segment);

}  // namespace meniscus::detail
