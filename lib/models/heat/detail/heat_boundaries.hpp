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
};

/// Sees every node at a boundary, and claims nothing.
class HeatSurfaces final : public BoundaryKind {
 public:
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override;
  void finish(BoundarySearch& search) override;
  [[nodiscard]] const HeatBoundaries& found() const { return found_; }

 private:
  void add_thin_wall(const WallCrossing& crossing, int axis);
  void add_sources(const BoundaryNode& at, const Geometry& geometry);

  HeatBoundaries found_;
};

}  // namespace meniscus::detail
