#pragma once

#include <cstdint>
#include <meniscus/support/vector.hpp>

// After streaming, a population that should have come from a solid or from beyond the block is
// missing. These records say how each is made; link_rules.hpp applies them.

namespace meniscus::detail {

/// Populations that are copied into `count` consecutive nodes: across a periodic seam, or back from
/// a wall.
struct LinkCopy {
  Index site;
  /// To the halo site at which the populations left the block; 0 for a bounce-back.
  Index image_offset;
  std::uint32_t directions;  // one bit each
  std::int32_t count;
};

/// A wall link of a node that needs more than bounce-back: a wall is not halfway along a link, or
/// moves.
struct CurvedLink {
  Index step;            // to the next node away from the wall
  double interpolation;  // (1 - 2q) / (1 + 2q), for a wall at the fraction q of the link
  double wall_momentum;  // per unit density
  int direction;         // away from the wall
};

struct CurvedNode {
  Index site;
  Index first_link, end_link;
};

/// A link between two of a block's fluid nodes that is a wall, since it squeezes between two solid
/// ones. The populations that have crossed it are swapped back.
struct ClosedLink {
  Index site;
  Index step;     // of the direction
  int direction;  // in which a population arrives at the site
};

/// Consecutive halo sites that take the pseudopotential of the nodes that they stand for.
struct HaloCopy {
  Index to, from, count;
};

/// Consecutive fluid nodes of one row.
struct Run {
  Index site, count;
};

/// Where a row's records begin; the next row's entry says where they end.
struct RowStart {
  Index run, copy, curved_node;
};

}  // namespace meniscus::detail
