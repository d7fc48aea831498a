#include <algorithm>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <tuple>

namespace meniscus::detail {
namespace {

/// Some fluid nodes of one row, and those among them that are at a boundary.
struct RowPart {
  std::vector<Run> runs;
  std::vector<BoundaryNode> boundary_nodes;
  std::vector<WallCrossing> crossings;
};

struct RowScan {
  RowPart inner, border;
  Index solid_signature = 0;
};

/// Does the geometric work, which is the expensive part and is independent from row to row.
class RowScanner {
 public:
  explicit RowScanner(const BoundarySearch& search)
      : search_(search),
        geometry_(search.geometry),
        block_(search.block),
        dimension_(block_.dimension()) {
    for (int direction = 1; direction < direction_count(dimension_); ++direction)
      steps_.push_back(block_.layout().step(dimension_, direction));
  }

  [[nodiscard]] RowScan scan(Index row) const {
    RowScan found;
    Coordinates node = block_.node_numbered(row * block_.size()[0]);
    for (Index x = 0, site = block_.site(node); x < block_.size()[0]; ++x, ++node[0], ++site) {
      if (!geometry_.is_fluid(site)) {
        found.solid_signature += 1 + static_cast<Index>(65536 * random_at(node, 0));
        continue;
      }
      const bool is_on_face = block_.is_on_face(node);
      RowPart& part = is_on_face && borders_another_rank(node) ? found.border : found.inner;
      if (part.runs.empty() || part.runs.back().site + part.runs.back().count != site)
        part.runs.push_back({site, 0});
      ++part.runs.back().count;
      const auto is_fluid = [&](Index step) { return geometry_.is_fluid(site + step); };
      if (is_on_face || geometry_.is_near_cut(site) ||
          !std::all_of(steps_.begin(), steps_.end(), is_fluid))
        add_boundary_node(node, part);
    }
    return found;
  }

 private:
  [[nodiscard]] bool borders_another_rank(const Coordinates& node) const {
    if (search_.ranks.alone()) return false;
    for (int direction = 1; direction < direction_count(dimension_); ++direction) {
      const Coordinates next = neighbour(dimension_, node, direction);
      if (geometry_.is_fluid(block_.site(next)) && !block_.owns(search_.image_of(next)))
        return true;
    }
    return false;
  }

  void add_boundary_node(const Coordinates& node, RowPart& part) const {
    BoundaryNode at{node, block_.site(node), 0, static_cast<Index>(part.runs.size()) - 1};
    const Directions along_axes = (1U << diagonal_direction(dimension_, 0)) - 1;
    for (int i = 1; i < direction_count(dimension_); ++i) {
      const Coordinates source = neighbour(dimension_, node, opposite(i));
      if (!geometry_.is_fluid(block_.site(source))) {
        at.from_solid |= 1U << i;
        part.crossings.push_back(geometry_.crossing(node, opposite(i)));
        continue;
      }
      // Without a cut, only two solid nodes close a link. Those along the axes have come first.
      const bool may_be_closed =
          geometry_.is_near_cut(at.site) || __builtin_popcount(at.from_solid & along_axes) > 1;
      if (may_be_closed && geometry_.closing_surface(node, opposite(i))) at.through_gap |= 1U << i;
      if (!geometry_.grid().wrap(source)) {
        (geometry_.sides().image_of(source).open ? at.from_open : at.from_mirror) |= 1U << i;
        continue;
      }
      if (!block_.owns(source)) at.from_halo |= 1U << i;
    }
    part.boundary_nodes.push_back(at);
  }

  const BoundarySearch& search_;
  const Geometry& geometry_;
  const Block& block_;
  int dimension_;
  std::vector<Index> steps_;  // from a site to its neighbours
};

/// Hands what the scanner has found to the kinds, in order and on one thread.
class BoundaryFinder {
 public:
  BoundaryFinder(BoundarySearch& search, BoundaryKinds kinds)
      : search_(search), block_(search.block), is_read_(block_.layout().sites) {
    found_.kinds = std::move(kinds);
    found_.at_boundary = RowDepths(block_);
  }

  Boundaries find() && {
    const std::vector<RowPart> border_rows = add_inner_rows();
    found_.first_border_run = static_cast<Index>(found_.runs.size());
    for (const RowPart& row : border_rows) add_row(row);
    found_.row_starts.push_back(static_cast<Index>(found_.runs.size()));
    // The halo comes first, so that a rule can use the values that are received there.
    offer_sites(true);
    offer_sites(false);
    for (const auto& kind : found_.kinds) kind->finish(search_);
    join_halo_copies();
    found_.used_between_steps = std::move(search_.used_between_steps);
    found_.changes_after_sweep = std::move(search_.changes_after_sweep);

    found_.remote_populations = std::move(search_.remote_populations);
    found_.remote_nodes = std::move(search_.remote_nodes);
    found_.extra_sites = search_.extra_sites;
    found_.walls = std::move(search_.walls);
    sum_over_ranks();
    return std::move(found_);
  }

 private:
  /// Returns the border rows, which are still to be added.
  std::vector<RowPart> add_inner_rows() {
    const RowScanner scanner(search_);
    const Index rows = block_.layout().rows();
    const Index batch = std::max<Index>(16, 65536 / block_.size()[0]);
    std::vector<RowPart> border_rows;
    for (Index start = 0; start < rows; start += batch) {
      std::vector<RowScan> scans(std::min(batch, rows - start));
      for_each_range(static_cast<Index>(scans.size()), search_.geometry.is_thread_safe(),
                     [&](Index first, Index end) {
                       for (Index i = first; i < end; ++i) scans[i] = scanner.scan(start + i);
                     });
      for (RowScan& scan : scans) {
        add_row(scan.inner);
        search_.signature.solid_nodes += scan.solid_signature;
        if (!scan.border.runs.empty()) border_rows.push_back(std::move(scan.border));
      }
    }
    return border_rows;
  }

  void add_row(const RowPart& part) {
    const auto row = static_cast<Index>(found_.row_starts.size());
    found_.row_starts.push_back(static_cast<Index>(found_.runs.size()));
    found_.runs.insert(found_.runs.end(), part.runs.begin(), part.runs.end());
    const WallCrossing* crossings = part.crossings.data();
    for (BoundaryNode at : part.boundary_nodes) {
      at.row = row;
      at.run += found_.row_starts.back();
      at.crossings = crossings;
      crossings += __builtin_popcount(at.from_solid);
      offer_links(at);
    }
  }

  void offer_links(const BoundaryNode& at) {
    const Directions from_outside = at.from_solid | at.from_halo | at.from_mirror | at.from_open;
    Directions open = from_outside | at.through_gap;
    if (open != 0) found_.at_boundary.mark(at.node);
    for (auto kind = found_.kinds.rbegin(); kind != found_.kinds.rend(); ++kind) {
      const Directions claimed = (*kind)->claim_links(at, open, search_);
      if (claimed != 0 && !(*kind)->acts_within_sweep()) search_.used_between_steps.mark(at.node);
      open &= ~claimed;
    }
    for (int i = 1; i < direction_count(block_.dimension()); ++i) {
      if (!contains(from_outside, i)) continue;
      const Coordinates source = neighbour(block_.dimension(), at.node, opposite(i));
      is_read_[block_.site(source)] = true;
      // A link that no kind takes is an ordinary one to a node of another rank.
      if (contains(open, i))
        search_.remote_populations.push_back({search_.image_of(source), i, at.site});
    }
  }

  void offer_sites(bool fluid) {
    block_.for_each_with_halo([&](const Coordinates& node) {
      const Index site = block_.site(node);
      if (!is_read_[site] || search_.geometry.is_fluid(site) != fluid) return;
      for (auto kind = found_.kinds.rbegin(); kind != found_.kinds.rend(); ++kind) {
        if (!(*kind)->claim_site(node, search_)) continue;
        if (!(*kind)->acts_within_sweep()) search_.used_between_steps.mark(node);
        return;
      }
      if (!fluid) return;
      // Another rank may send the value straight to this site.
      const Index from = search_.site_of(node, site);
      if (from != site) halo_.emplace_back(row_of(search_.image_of(node)), site, from);
    });
  }

  [[nodiscard]] Index row_of(const Coordinates& node) const {
    if (!block_.owns(node)) return of_another_rank;
    const Index site = block_.site(node);
    const auto run =
        std::partition_point(found_.runs.begin() + found_.first_border_run, found_.runs.end(),
                             [&](const Run& border) { return border.site + border.count <= site; });
    if (run == found_.runs.end() || run->site > site) return block_.row_of(node);
    const std::vector<Index>& starts = found_.row_starts;
    return std::upper_bound(starts.begin(), starts.end(), run - found_.runs.begin()) -
           starts.begin() - 1;
  }

  void join_halo_copies() {
    std::sort(halo_.begin(), halo_.end());
    for (const auto& [row, to, from] : halo_) {
      const bool is_own = row != of_another_rank;
      std::vector<HaloCopy>& copies = is_own ? found_.halo.own.records : found_.halo.relayed;
      if (static_cast<Index>(copies.size()) > (is_own ? found_.halo.own.open_row(row) : 0)) {
        HaloCopy& last = copies.back();
        if (last.to + last.count == to && last.from + last.count == from &&
            last.count < search_.longest_copy) {
          ++last.count;
          continue;
        }
      }
      copies.push_back({to, from, 1});
    }
  }

  void sum_over_ranks() {
    const Ranks& ranks = search_.ranks;
    for (const Run& run : found_.runs) found_.fluid_nodes += run.count;
    found_.fluid_nodes = ranks.sum(found_.fluid_nodes);
    if (found_.fluid_nodes == 0)
      throw InputError("every node is solid: shrink the solids, or invert one");
    found_.openings = search_.openings;
    for (Opening& opening : found_.openings) ranks.add_up({&opening.area, &opening.flow_area});
    Signature& signature = found_.signature = search_.signature;
    signature.solid_nodes = ranks.sum(signature.solid_nodes);
    ranks.add_up({&signature.wall_positions, &signature.wall_velocities, &signature.openings,
                  &signature.thin_walls});
  }

  BoundarySearch& search_;
  const Block& block_;
  std::vector<bool> is_read_;  // the solid and halo sites that some node reads
  static constexpr Index of_another_rank = -1;
  std::vector<std::tuple<Index, Index, Index>> halo_;  // the row that is read, and the two sites
  Boundaries found_;
};

}  // namespace

Boundaries find_boundaries(BoundarySearch search, BoundaryKinds kinds) {
  return BoundaryFinder(search, std::move(kinds)).find();
}

}  // namespace meniscus::detail
