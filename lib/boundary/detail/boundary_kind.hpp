#pragma once

#include <cstdint>
#include <map>
#include <meniscus/boundary/detail/row_depths.hpp>
#include <meniscus/boundary/detail/signature.hpp>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/parallel/detail/exchange_plan.hpp>
#include <optional>
#include <unordered_map>

// A kind of boundary has two halves. This header describes the first, which runs once on the host
// and finds the links and sites that belong to the kind. boundary_rule.hpp describes the second,
// which applies the kind's rule to them in every step.

namespace meniscus::detail {

/// A set of lattice directions, with one bit for each.
using Directions = std::uint32_t;

MENISCUS_INLINE constexpr bool contains(Directions set, int direction) {
  return (set >> direction & 1U) != 0;
}

/// A fluid node at which streaming leaves some populations missing or wrong. Each set holds the
/// directions in which those populations arrive.
struct BoundaryNode {
  /// The direction must be one of `from_solid`.
  [[nodiscard]] const WallCrossing& crossing_from(int direction) const {
    return crossings[__builtin_popcount(from_solid & ((1U << direction) - 1))];
  }

  Coordinates node;
  Index site;
  Index row;  // see Boundaries::row_starts
  Index run;  // the place in Boundaries::runs
  Directions from_solid;
  /// These come from a fluid node, along a link that is closed; see `Geometry::closing_surface`.
  /// Those from outside the block are in one of the next three sets too.
  Directions through_gap;
  /// These come from a fluid node of the grid that lies outside the block.
  Directions from_halo;
  /// These come from fluid beyond a symmetry side, or beyond an open side.
  Directions from_mirror, from_open;
  /// There is one for each direction of `from_solid`, in rising order.
  const WallCrossing* crossings;
};

/// The place of one population after streaming.
struct PopulationSlot {
  Index site;
  int direction;
};

/// Consecutive halo sites that take the values of the nodes that they represent.
struct HaloCopy {
  Index to, from, count;
};

/// The part of an open side that the fluid reaches.
struct Opening {
  double area = 0;
  /// The volume that crosses in a step, per unit of the side's velocity.
  double flow_area = 0;
};

/// What is known of a block's walls after set-up.
struct WallCensus {
  /// The links that end in a solid, and those among them that are interpolated.
  Index links = 0, interpolated_links = 0;
  /// Three times the number in the grid of the lower node, plus the axis, for each link along an
  /// axis that a thin wall closes.
  std::vector<Index> cut_links;
  /// The load that a uniform pressure of 1 would give each body.
  std::map<int, Load> load_per_pressure;
};

/// What a kind may use, and add to, while the boundaries of a block are being found.
class BoundarySearch {
 public:
  BoundarySearch(const Ranks& all_ranks, const Geometry& block_geometry, int most_nodes)
      : ranks(all_ranks),
        geometry(block_geometry),
        block(block_geometry.block()),

        longest_copy(most_nodes),
        used_between_steps(block),
        changes_after_sweep(block.layout().sites),
        openings(block_geometry.sides().sides().size()) {}

  /// Returns the node of the grid that a fluid node outside the block represents.
  [[nodiscard]] Coordinates image_of(const Coordinates& fluid_node) const {
    const auto wrapped = geometry.grid().wrap(fluid_node);
    return wrapped ? *wrapped : geometry.sides().image_of(fluid_node).node;
  }

  /// Returns where a rule finds the population that has left a fluid node in a direction. The node
  /// may lie in the halo, also beyond a symmetry side. If another rank owns it, the population is
  /// requested from there.
  PopulationSlot slot_leaving(const Coordinates& fluid_node, int direction) {
    const SideMap::Image image = geometry.sides().image_of(fluid_node);
    const bool is_own = block.owns(image.node);
    const int mirrored = mirrored_direction(block.dimension(), direction, image.symmetric_axes);
    const PopulationSlot slot{block.site(is_own ? image.node : image.reflected) +
                                  block.layout().step(block.dimension(), mirrored),
                              mirrored};
    if (!is_own) remote_populations.push_back({image.node, slot.direction, slot.site});
    return slot;
  }

  /// Returns the site at which a rule can read any fluid node between steps, as its neighbours do.
  /// If another rank owns the node, its value is requested from there. It is received once, at an
  /// extra site after the block's last, unless the first caller offers a site of the halo for it.
  Index site_of(const Coordinates& fluid_node, std::optional<Index> offered = {}) {
    const Coordinates image = block.owns(fluid_node) ? fluid_node : image_of(fluid_node);
    if (block.owns(image)) {
      if (!offered) used_between_steps.mark(image);
      return block.site(image);
    }
    const auto [entry, is_new] = received_.emplace(geometry.grid().number_of(image), 0);
    if (is_new) {
      entry->second = offered ? *offered : block.layout().sites + extra_sites++;
      remote_nodes.push_back({image, 0, entry->second});
    }
    return entry->second;
  }

  const Ranks& ranks;
  const Geometry& geometry;
  const Block& block;

  /// The most consecutive nodes that one record may cover: many for a CPU, and one for a GPU
  /// thread.
  int longest_copy;

  /// A kind adds this block's part of whatever a checkpoint must recognise it by.
  Signature signature;
  WallCensus walls;
  /// A kind sets this if its rule changes the populations of moving directions after the sweep.
  bool changes_populations_after_sweep = false;
  /// See `Boundaries` for these. What a kind claims, or asks `site_of` for, is marked as used.
  RowDepths used_between_steps;
  std::vector<bool> changes_after_sweep;

  /// The block's part of each of the problem's sides.
  std::vector<Opening> openings;

  std::vector<RemoteValue> remote_populations, remote_nodes;
  Index extra_sites = 0;

 private:
  std::unordered_map<Index, Index> received_;  // from a node's number in the grid to its site
};

/// The base of every kind. A kind overrides what it needs, and keeps its records as members.
class BoundaryKind {
 public:
  virtual ~BoundaryKind() = default;

  /// Is offered the directions of a node that no other kind has taken, and returns those that it
  /// takes. The nodes come row by row.
  virtual Directions claim_links(const BoundaryNode& /*node*/, Directions /*offered*/,
                                 BoundarySearch& /*search*/) {
    return 0;
  }

  /// Is offered a solid site or a halo site that some node reads, and returns whether it will set
  /// its values. The fluid sites of the halo come first. If no kind takes one of those, it gets the
  /// values of the node that it stands for.
  virtual bool claim_site(const Coordinates& /*node*/, BoundarySearch& /*search*/) { return false; }

  /// A kind returns true if its rule needs no kernel between two steps. The rows around its links
  /// and sites may then take two steps in one pass through the memory.
  [[nodiscard]] virtual bool acts_within_sweep() const { return false; }

  /// Is called last, on all ranks together.
  virtual void finish(BoundarySearch& /*search*/) {}
};

/// Records that are sorted by row, so that a sweep can apply those of one row at a time.
template <class Record>
struct RowList {
  /// Returns the place of the first record of a row. Rows must be opened in rising order.
  Index open_row(Index row) {
    starts.resize(row + 1, static_cast<Index>(records.size()));
    return starts.back();
  }
  void add(Index row, const Record& record) {
    open_row(row);
    records.push_back(record);
  }
  /// Calls `visit(row, record)` for each record, in order.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t row = 0; row < starts.size(); ++row) {
      const auto end =
          row + 1 < starts.size() ? starts[row + 1] : static_cast<Index>(records.size());
      for (Index k = starts[row]; k < end; ++k) visit(static_cast<Index>(row), records[k]);
    }
  }

  std::vector<Record> records;
  std::vector<Index> starts;
};

}  // namespace meniscus::detail
