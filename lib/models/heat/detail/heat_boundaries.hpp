#pragma once

#include <meniscus/boundary/detail/boundary_kind.hpp>

// The records of a block's boundaries for the heat equation. The sweep lets no heat cross a wall or
// an open side, and treats every other link alike. These records say what it thereby gets wrong.

namespace meniscus::detail {

/// The links from one node to one surface; see `WallCrossing::surface`.
struct HeatSource {
  int surface;
  /// The directions in which mass enters from an open side.
  Directions open;
  /// The flow of heat per unit of the conductivity times the surface's excess temperature, and per
  /// unit of a given flux.
  double conductance, area;
};

/// A node whose energy the sweep leaves incomplete.
struct HeatNode {
  Index site;
  Index first_source, end_source;
  /// The directions from a wall that exchanges mass with the node, and through a closed gap.
  Directions curved, gaps;
};

/// A node that conducts along other links than the sweep assumes.
struct ConductionFix {
  Index site;
  /// Closed gaps do not conduct.
  Directions gaps;
  /// A flat wall reflects the diagonal links that end in it. This counts those that then lead to
  /// the neighbour in each direction along an axis.
  Array<std::uint8_t, 6> reflected;
};

struct HeatBoundaries {
  std::size_t surface_count = 0;
  /// These must wait for the boundary rules that follow the sweep. Those with curved links come
  /// first.
  std::vector<HeatNode> late_nodes;
  Index curved_nodes = 0;
  /// The fused schedule finishes these with their rows, while they are in cache.
  RowList<HeatNode> row_nodes;
  bool is_curved_on_any_rank = false;
  std::vector<HeatSource> sources;
  std::vector<ConductionFix> fixes;
  /// These are listed under the row of the node that they read.
  RowList<HaloCopy> own_copies;
  /// These read what another rank has sent.
  std::vector<HaloCopy> relayed_copies;
};

class HeatBoundaryFinder {
 public:
  void add(const BoundaryNode& at, const Geometry& geometry);
  /// All ranks must call it, after the kinds have claimed the halo.
  HeatBoundaries finish(BoundarySearch& search) &&;

 private:
  void add_thin_wall(const WallCrossing& crossing, int axis);
  void add_sources(const BoundaryNode& at, const Geometry& geometry);

  HeatBoundaries found_;
  std::unordered_map<Index, Index> row_of_site_;  // for the nodes at the block's faces
  std::unordered_map<Index, Coordinates> halo_;   // the sites that represent a fluid node
};

}  // namespace meniscus::detail
