#pragma once

#include <meniscus/domain/detail/decomposition.hpp>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/support/detail/ranks.hpp>
#include <vector>

namespace meniscus::detail {

/// A value that another rank has: the population that leaves `node` in a direction, or with the
/// direction 0 a value of the node itself. It is wanted at `site`.
struct Need {
  Coordinates node;
  int direction;
  Index site;
};

/// Values at consecutive sites, and their place in a buffer.
struct Strand {
  Index site;
  Index step;  // of the direction
  Index place;
  int direction;
  int count;
};

/// All that a rank sends in one exchange, or all that it receives.
struct Cargo {
  /// The part of the buffer for one other rank.
  struct Parcel {
    int rank;
    Index place, count;
  };

  std::vector<Strand> strands;
  std::vector<Parcel> parcels;
  Index values = 0;
};

struct Route {
  Cargo sent, received;
};

/// Tells each owner what is needed of it. A message is then bare values, in the order in which they
/// were asked for, and so depends on neither side's storage.
Route plan_route(const Ranks& ranks, const Decomposition& decomposition, const Geometry& geometry,
                 const std::vector<Need>& needs, int longest_strand);

}  // namespace meniscus::detail
