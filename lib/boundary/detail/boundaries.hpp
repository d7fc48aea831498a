#pragma once

#include <memory>
#include <meniscus/boundary/detail/boundary_kind.hpp>
#include <vector>

namespace meniscus::detail {

/// Consecutive fluid nodes of one row.
struct Run {
  Index site, count;
};

/// They go from the general to the special. A later kind is offered each link and site first.
using BoundaryKinds = std::vector<std::unique_ptr<BoundaryKind>>;

template <class... Kinds>
BoundaryKinds kinds_of() {
  BoundaryKinds kinds;
  (kinds.push_back(std::make_unique<Kinds>()), ...);
  return kinds;
}

/// These fill the halo across periodic and symmetry sides.
struct HaloCopies {
  /// These are listed under the row of the node that they read.
  RowList<HaloCopy> own;
  /// These read what another rank has sent.
  std::vector<HaloCopy> relayed;
};

/// A block's fluid nodes, and the records of all its boundaries.
struct Boundaries {
  /// The place in `runs` at which each row starts, and one more entry for the end. First come all
  /// the rows of the block, without the border nodes, which have a fluid neighbour on another rank.
  /// Those nodes form further rows, which follow.
  std::vector<Index> row_starts;
  std::vector<Run> runs;
  Index first_border_run = 0;

  /// An engine takes these over, and frees them before it allocates the fields.
  BoundaryKinds kinds;

  /// The nodes at which a rule completes a link, and the nodes and sites that the rules' kernels
  /// between two steps work on.
  RowDepths at_boundary, used_between_steps;
  /// For each site, whether a rule changes its values after the sweep.
  std::vector<bool> changes_after_sweep;
  HaloCopies halo;

  /// What the block needs from other ranks in each step.
  std::vector<RemoteValue> remote_populations, remote_nodes;
  /// A rule may read nodes beyond the halo. Those of other ranks get sites after the block's last.
  Index extra_sites = 0;
  WallCensus walls;

  // These are summed over all ranks.
  Index fluid_nodes = 0;
  std::vector<Opening> openings;  // of each of the problem's sides
  Signature signature;
};

/// Offers every link and site at a boundary to the kinds. All ranks must call it. Throws InputError
/// if no node is fluid, or if a wall cannot be simulated.
Boundaries find_boundaries(BoundarySearch search, BoundaryKinds kinds);

}  // namespace meniscus::detail
