#include <meniscus/boundary/detail/signature.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {

void Signature::set_boundaries(const Ranks& ranks, const Geometry& geometry,
                               const Boundaries& boundaries) {
  const Block& block = geometry.block();
  block.for_each_with_halo([&](const Coordinates& node) {
    if (geometry.is_fluid(block.site(node)) || !block.owns(node)) return;
    solid_nodes += 1 + static_cast<Index>(65536 * random_at(node, 0));
  });
  for (const CurvedNode& curved : boundaries.curved_nodes) {
    const Coordinates node = block.node_at_site(curved.site);
    for (Index l = curved.first_link; l < curved.end_link; ++l) {
      const CurvedLink& link = boundaries.curved_links[l];
      wall_positions += weighted_at(node, link.direction, link.interpolation);
      wall_velocities += weighted_at(node, link.direction, link.wall_momentum);
    }
  }
  for (const UninterpolatedLink& link : boundaries.uninterpolated_links)
    wall_positions += weighted_at(link.node, link.direction, link.interpolation);
  solid_nodes = ranks.sum(solid_nodes);
  ranks.add_up({&wall_positions, &wall_velocities});
}

}  // namespace meniscus::detail
