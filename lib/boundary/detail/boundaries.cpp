#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <unordered_map>

namespace meniscus::detail {
namespace {

/// A wall that moved through itself would have to change the grid. At an edge the normal is the
/// mean of two faces', so up to 45 degrees must pass.
Vector checked_velocity(const WallCrossing& crossing, int dimension) {
  const Vector velocity = crossing.wall->velocity(crossing.position);
  require_vector(velocity, dimension, "a wall's velocity");
  if (std::abs(dot(velocity, crossing.normal)) > 0.75 * norm(velocity) + 1e-12) {
    throw InputError(fmt::format(
        "a wall's velocity at ({:.4g}) points through the wall: give one along the surface",
        fmt::join(crossing.position.begin(), crossing.position.begin() + dimension, ", ")));
  }
  return velocity;
}

class BoundaryFinder {
 public:
  BoundaryFinder(const Geometry& geometry, const EquationOfState& eos, int longest_copy)
      : geometry_(geometry),
        block_(geometry.block()),
        dimension_(block_.dimension()),
        eos_(eos),
        longest_copy_(longest_copy),
        touched_(block_.layout().sites) {
    for (int direction = 1; direction < direction_count(dimension_); ++direction) {
      steps_.push_back(block_.layout().step(dimension_, direction));
    }
  }

  Boundaries find() && {
    std::vector<std::vector<Coordinates>> border_rows;
    for (Index row = 0; row < block_.layout().rows(); ++row) {
      start_row();
      std::vector<Coordinates> border;
      Coordinates node = block_.node_numbered(row * block_.size()[0]);
      for (Index x = 0; x < block_.size()[0]; ++x, ++node[0]) {
        if (!geometry_.is_fluid(block_.site(node))) continue;
        if (borders_another_rank(node)) {
          border.push_back(node);
        } else {
          add_fluid_node(node);
        }
      }
      if (!border.empty()) border_rows.push_back(std::move(border));
    }
    found_.first_border_run = count(found_.runs);
    for (const std::vector<Coordinates>& border : border_rows) {
      start_row();
      for (const Coordinates& node : border) add_fluid_node(node);
    }
    start_row();
    // The halo first, so that wetting can use what it receives.
    for_each_touched_site(true, [this](const Coordinates& node) { add_halo_site(node); });
    for_each_touched_site(false, [this](const Coordinates& node) { add_solid_site(node); });
    return std::move(found_);
  }

 private:
  template <class T>
  static Index count(const std::vector<T>& list) {
    return static_cast<Index>(list.size());
  }

  void start_row() {
    found_.rows.push_back({count(found_.runs), count(found_.copies), count(found_.curved_nodes)});
  }

  template <class Visit>
  void for_each_touched_site(bool fluid, const Visit& visit) const {
    block_.for_each_with_halo([&](const Coordinates& node) {
      const Index site = block_.site(node);
      if (touched_[site] && geometry_.is_fluid(site) == fluid) visit(node);
    });
  }

  /// The node of the grid that a fluid node outside the block stands for.
  [[nodiscard]] Coordinates image_of(const Coordinates& node) const {
    return geometry_.grid().wrap(node).value();
  }

  [[nodiscard]] bool borders_another_rank(const Coordinates& node) const {
    if (block_.size() == geometry_.grid().size() || !block_.is_on_face(node)) return false;
    for (int direction = 1; direction < direction_count(dimension_); ++direction) {
      const Coordinates next = neighbour(dimension_, node, direction);
      if (geometry_.is_fluid(block_.site(next)) && !block_.owns(image_of(next))) return true;
    }
    return false;
  }

  /// The quick test that most nodes pass.
  [[nodiscard]] bool is_in_open_fluid(const Coordinates& node, Index site) const {
    const auto is_fluid = [&](Index step) { return geometry_.is_fluid(site + step); };
    return !block_.is_on_face(node) && std::all_of(steps_.begin(), steps_.end(), is_fluid);
  }

  void add_fluid_node(const Coordinates& node) {
    const Index site = block_.site(node);
    if (found_.rows.back().run < count(found_.runs) &&
        found_.runs.back().site + found_.runs.back().count == site) {
      ++found_.runs.back().count;
    } else {
      found_.runs.push_back({site, 1});
    }

    if (is_in_open_fluid(node, site)) return;
    node_copies_.clear();
    const Index first_link = count(found_.curved_links);
    for (int direction = 1; direction < direction_count(dimension_); ++direction) {
      const Coordinates source = neighbour(dimension_, node, opposite(direction));
      const Index source_site = block_.site(source);
      if (!geometry_.is_fluid(source_site)) {
        found_.curved_links.push_back(wall_link(node, direction));
      } else if (geometry_.is_squeezed(node, opposite(direction))) {
        close_link(node, direction);
        if (block_.owns(source)) continue;
      } else if (block_.owns(source)) {
        continue;
      } else if (const Coordinates image = image_of(source); block_.owns(image)) {
        add_direction(site, block_.site(image) - source_site, direction);
      } else {
        found_.needed_populations.push_back({image, direction, site});
      }
      touched_[source_site] = true;
    }
    std::vector<CurvedLink>& links = found_.curved_links;
    const auto is_plain = [](const CurvedLink& link) {
      return link.interpolation == 0 && link.wall_momentum == 0;
    };
    if (std::all_of(links.begin() + first_link, links.end(), is_plain)) {
      for (; count(links) > first_link; links.pop_back())
        add_direction(site, 0, links.back().direction);
    } else {
      found_.curved_nodes.push_back({site, first_link, count(links)});
    }
    for (const LinkCopy& copy : node_copies_) add_copy(copy);
  }

  /// For the link along which a population would arrive in this direction.
  void close_link(const Coordinates& node, int direction) {
    const Index site = block_.site(node);
    const Index step = block_.layout().step(dimension_, direction);
    if (found_.closed_sites.empty() || found_.closed_sites.back() != site)
      found_.closed_sites.push_back(site);
    if (!block_.owns(neighbour(dimension_, node, opposite(direction)))) {
      add_direction(site, 0, direction);
    } else if (direction < opposite(direction)) {  // one record serves both ends
      found_.closed_links.push_back({site, step, direction});
    }
  }

  void add_direction(Index site, Index image_offset, int direction) {
    auto copy = std::find_if(node_copies_.begin(), node_copies_.end(),
                             [&](const LinkCopy& c) { return c.image_offset == image_offset; });
    if (copy == node_copies_.end()) copy = node_copies_.insert(copy, {site, image_offset, 0, 1});
    copy->directions |= 1U << direction;
  }

  /// Extends the like copy of the node before, which is among the last few.
  void add_copy(const LinkCopy& copy) {
    const Index oldest = std::max(found_.rows.back().copy, count(found_.copies) - 16);
    for (Index i = count(found_.copies) - 1; i >= oldest; --i) {
      LinkCopy& earlier = found_.copies[i];
      if (earlier.site + earlier.count == copy.site && earlier.image_offset == copy.image_offset &&
          earlier.directions == copy.directions && earlier.count < longest_copy_) {
        ++earlier.count;
        return;
      }
    }
    found_.copies.push_back(copy);
  }

  CurvedLink wall_link(const Coordinates& node, int direction) {
    const WallCrossing crossing = geometry_.crossing(node, opposite(direction));
    CurvedLink link{block_.layout().step(dimension_, direction), 0, 0, direction};
    // Between two walls there is nothing to interpolate from.
    if (geometry_.is_fluid(block_.site(node) + link.step)) {
      link.interpolation = (1 - 2 * crossing.fraction) / (1 + 2 * crossing.fraction);
      if (geometry_.is_squeezed(node, direction) && link.interpolation != 0) {
        found_.uninterpolated_links.push_back({node, direction, link.interpolation});
        link.interpolation = 0;
      }
    }
    if (crossing.wall->velocity) {
      const Vector velocity = checked_velocity(crossing, dimension_);
      link.wall_momentum = 6 * lattice_weight(dimension_, direction) *
                           dot(velocity, position_of(neighbour(dimension_, {}, direction)));
    }
    return link;
  }

  void add_solid_site(const Coordinates& node) {
    const Index site = block_.site(node);
    const Wall& wall = geometry_.wall_at(site);
    if (wall.density)
      return found_.fixed_sites.push_back({site, eos_.pseudopotential(*wall.density)});
    const double angle = wall.contact_angle.value_or(90);
    const Index first_term = count(found_.wetting_terms);
    const auto site_of = [this](const Coordinates& fluid_node) { return psi_site_of(fluid_node); };
    const WettingStencil stencil = wetting_stencil(geometry_, node, angle, site_of);
    for (WettingTerm term : stencil.terms) {
      if (stencil.depth != 0) term.source = level_of(term.source);
      found_.wetting_terms.push_back(term);
    }
    found_.wetting_sites.push_back({site, first_term, count(found_.wetting_terms), stencil.depth});
  }

  Index level_of(Index site) {
    const auto [entry, is_new] = levels_.emplace(site, count(found_.wetting_sources));
    if (is_new) found_.wetting_sources.push_back(site);
    return entry->second;
  }

  /// Where a fluid node's pseudopotential is. One of another rank is received once, at the site
  /// that its first reader offers, or else at an extra one.
  Index psi_site_of(const Coordinates& fluid_node, std::optional<Index> offered = {}) {
    const Coordinates image = image_of(fluid_node);
    if (block_.owns(image)) return block_.site(image);
    const auto [entry, is_new] = received_psi_.emplace(geometry_.grid().number_of(image), 0);
    if (is_new) {
      entry->second = offered ? *offered : block_.layout().sites + found_.extra_psi_sites++;
      found_.needed_psi.push_back({image, 0, entry->second});
    }
    return entry->second;
  }

  void add_halo_site(const Coordinates& node) {
    const Index site = block_.site(node);
    const Index image = psi_site_of(node, site);
    if (image == site) return;
    if (!found_.halo_copies.empty()) {
      HaloCopy& last = found_.halo_copies.back();
      if (last.to + last.count == site && last.from + last.count == image &&
          last.count < longest_copy_) {
        ++last.count;
        return;
      }
    }
    found_.halo_copies.push_back({site, image, 1});
  }

  const Geometry& geometry_;
  const Block& block_;
  int dimension_;
  const EquationOfState& eos_;
  int longest_copy_;
  std::vector<Index> steps_;   // to the neighbours
  std::vector<bool> touched_;  // solid and halo sites whose pseudopotential some node reads
  std::unordered_map<Index, Index> received_psi_;  // a node's number in the grid, and its site
  std::unordered_map<Index, Index> levels_;  // a site, and its place among the wetting sources
  std::vector<LinkCopy> node_copies_;
  Boundaries found_;
};

}  // namespace

Boundaries find_boundaries(const Geometry& geometry, const EquationOfState& eos,
                           const FlatInterface* interface, int longest_copy) {
  Boundaries boundaries = BoundaryFinder(geometry, eos, longest_copy).find();
  boundaries.wetting_range = wetting_range(eos, interface);
  return boundaries;
}

}  // namespace meniscus::detail
