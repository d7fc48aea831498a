#include <meniscus/boundary/detail/sides/open_nodes.hpp>
#include <meniscus/domain/detail/developed_profile.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {

std::optional<double> OpenNodeFinder::profile_at(int side, const Coordinates& node,
                                                 const Geometry& geometry) {
  const Side& given = geometry.sides().sides()[side];
  const Coordinates image = geometry.sides().image_of(node).node;
  if (geometry.sides().side_at(face_of(given.at), image) != side) return std::nullopt;
  if (given.profile == InletProfile::uniform) return 1;
  auto found = developed_profiles_.find(side);
  if (found == developed_profiles_.end())
    found = developed_profiles_.emplace(side, developed_profile(geometry, side)).first;
  return found->second.at(geometry.grid().number_of(image));
}

std::optional<OpenNode> OpenNodeFinder::node_at(const BoundaryNode& at, int face,
                                                Directions offered, BoundarySearch& search) {
  const Geometry& geometry = search.geometry;
  const int dimension = search.block.dimension();
  const int axis = face / 2;
  const int normal = axis_direction(axis) + face % 2;
  const Directions from_open = at.from_open & ~at.through_gap;
  if (!contains(from_open, normal)) return std::nullopt;
  const int side = geometry.sides().side_at(face, at.node);
  OpenNode record{at.site, geometry.grid().number_of(at.node) * face_count + face, side, face};
  const double own_profile = profile_at(side, at.node, geometry).value();
  search.openings[side].area += 1;
  search.openings[side].flow_area += own_profile;

  const bool is_uniform = geometry.sides().sides()[side].profile == InletProfile::uniform;
  int link = 0;
  for (int i = 1; i < direction_count(dimension); ++i) {
    if (lattice_velocity(dimension, i, axis) != lattice_velocity(dimension, normal, axis)) continue;
    OpenNode::Link& found = record.links[link++];
    found = {search.block.layout().step(dimension, i), own_profile};
    if (is_uniform && (contains(at.through_gap, i) ||
                       (contains(at.from_solid, i) && !at.crossing_from(i).wall->velocity))) {
      // The normal link makes up for one that a wall closes, so that the node gets its whole flux.
      // A developed profile has none there.
      record.links[0].profile +=
          own_profile * lattice_weight(dimension, i) / lattice_weight(dimension, normal);
    }
    if (!contains(offered & from_open, i)) continue;
    record.own |= 1U << i;
    const Coordinates beside =
        neighbour(dimension, neighbour(dimension, at.node, opposite(i)), normal);
    if (geometry.sides().image_of(beside).open) continue;
    found.profile = (own_profile + profile_at(side, beside, geometry).value_or(own_profile)) / 2;
    const PopulationSlot source = search.slot_leaving(beside, i);
    found.source = source.site - at.site;
    if (source.direction != i) record.mirrored |= 1U << i;
  }
  for (const OpenNode::Link& one : record.links.values)
    search.signature.openings += weighted_at(at.node, face, one.profile);
  return record;
}

std::optional<OpenSite> open_site_at(const Coordinates& node, BoundarySearch& search) {
  const Geometry& geometry = search.geometry;
  const Index site = search.block.site(node);
  if (!geometry.is_fluid(site) || geometry.sides().sides().empty()) return std::nullopt;
  const SideMap::Image image = geometry.sides().image_of(node);
  if (!image.open) return std::nullopt;
  const SidePlace place = geometry.sides().sides()[*image.open].at;
  Coordinates inner = image.reflected;
  inner[axis_of(place)] += inward_sign(place);
  const Index last = search.site_of(image.reflected);
  return OpenSite{site, last, geometry.is_fluid_node(inner) ? search.site_of(inner) : last,
                  *image.open, face_of(place)};
}

}  // namespace meniscus::detail
