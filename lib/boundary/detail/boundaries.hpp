#pragma once

#include <functional>
#include <meniscus/boundary/detail/links.hpp>
#include <meniscus/domain/detail/geometry.hpp>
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
};

/// One copy covers at most `longest_copy` nodes: a CPU wants many, a GPU thread one.
Boundaries find_boundaries(const Geometry& geometry,
                           const std::function<double(const Wall&)>& wall_psi, int longest_copy);

}  // namespace meniscus::detail
