#pragma once

#include <meniscus/boundary/detail/links.hpp>
#include <meniscus/boundary/detail/wetting.hpp>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/parallel/detail/exchange_plan.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <vector>

namespace meniscus::detail {

/// A solid site next to the fluid, whose pseudopotential never changes.
struct FixedSite {
  Index site;
  double psi;
};

/// A wall link that is not interpolated, since the link behind its node is closed.
struct UninterpolatedLink {
  Coordinates node;
  int direction;
  double interpolation;  // which its wall's position would call for
};

/// All that a block's walls and seams need, row by row, so that the sweep itself knows of neither.
struct Boundaries {
  /// First each of the block's rows, without the nodes that have a fluid neighbour on another rank.
  /// Those form the border rows, which follow.
  std::vector<RowStart> rows;
  std::vector<Run> runs;
  Index first_border_run = 0;
  std::vector<LinkCopy> copies;
  std::vector<CurvedNode> curved_nodes;
  std::vector<CurvedLink> curved_links;
  std::vector<UninterpolatedLink> uninterpolated_links;
  /// A closed link that leaves the block is a plain bounce-back, and is not among these.
  std::vector<ClosedLink> closed_links;
  std::vector<Index> closed_sites;  // of every node that has a closed link
  std::vector<HaloCopy> halo_copies;
  std::vector<FixedSite> fixed_sites;
  std::vector<WettingSite> wetting_sites;
  std::vector<WettingTerm> wetting_terms;
  std::vector<Index> wetting_sources;  // the sites whose levels the terms read
  WettingRange wetting_range;

  std::vector<RemoteValue> needed_populations, needed_psi;
  /// Wetting reads beyond the halo. Such nodes of other ranks get sites after the block's last.
  Index extra_psi_sites = 0;
};

/// `interface` is null for a fluid of one phase. One copy covers at most `longest_copy` nodes: a
/// CPU wants many, a GPU thread one.
Boundaries find_boundaries(const Geometry& geometry, const EquationOfState& eos,
                           const FlatInterface* interface, int longest_copy);

}  // namespace meniscus::detail
