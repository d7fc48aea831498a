#pragma once

#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

namespace meniscus::detail {

/// A value that this rank needs from the rank that owns `node`. It is the population that leaves
/// `node` in `direction`. For the direction 0 it is a value of the node itself, such as its
/// pseudopotential. This rank stores it at its own `site`.
struct RemoteValue {
  Coordinates node;
  int direction;
  Index site;
};

/// `count` values of one direction at consecutive sites, which are also consecutive in the message
/// buffer. They start at `site` in the block and at `place` in the buffer.
struct Segment {
  Index site;

  Index place;
  int direction;
  int count;
};

/// The layout of one message buffer, which holds either everything that a rank sends in one halo
/// exchange or everything that it receives.
struct BufferLayout {
  /// The contiguous part of the buffer that goes to, or comes from, one other rank.
  struct Part {
    int rank;
    Index place, count;
  };

  std::vector<Segment> segments;
  std::vector<Part> parts;
  Index values = 0;
};

/// Returns each site of a buffer once, in rising order.
std::vector<Index> sites_of(const BufferLayout& layout);

struct ExchangePlan {
  BufferLayout sent, received;
};

/// Plans a halo exchange; all ranks must call it together. Each rank tells the owners which of
/// their values it needs. A message then holds only those values, in the order in which they were
/// requested, so its format does not depend on the memory layout of either rank. No segment gets
/// more than `longest_segment` values.
ExchangePlan plan_exchange(const Ranks& ranks, const Decomposition& decomposition,
                           const Geometry& geometry, const std::vector<RemoteValue>& needs,
                           int longest_segment);

}  // namespace meniscus::detail
