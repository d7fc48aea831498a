#pragma once

#include <meniscus/boundary/detail/links.hpp>
#include <meniscus/boundary/detail/wetting.hpp>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <vector>

namespace meniscus::detail {

/// A solid site next to the fluid, whose pseudopotential never changes.
struct FixedSite {
  Index site;
  double psi;
};

/// All that a block's walls and seams need, row by row, so that the sweep itself knows of neither.
struct Boundaries {
  std::vector<RowStart> rows;
  std::vector<Run> runs;
  std::vector<LinkCopy> copies;
  std::vector<CurvedNode> curved_nodes;
  std::vector<CurvedLink> curved_links;
  std::vector<HaloCopy> halo_copies;
  std::vector<FixedSite> fixed_sites;
  std::vector<WettingSite> wetting_sites;
  std::vector<WettingTerm> wetting_terms;
  WettingRange wetting_range;
};

/// `interface` is null for a fluid of one phase. One copy covers at most `longest_copy` nodes: a
/// CPU wants many, a GPU thread one.
Boundaries find_boundaries(const Geometry& geometry, const EquationOfState& eos,
                           const FlatInterface* interface, int longest_copy);

}  // namespace meniscus::detail
