#include <cmath>
#include <meniscus/solver/detail/signature.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

/// Positive, so that no sum cancels to round-off, yet changed by the value's sign.
double weighted(const Coordinates& node, std::uint64_t part, double value) {
  return random_at(node, part) * (2 * std::abs(value) + value);
}

}  // namespace

void Signature::add_boundaries(const Boundaries& boundaries, const Block& block) {
  Index number = 0;
  const auto add_solids_before = [&](Index site) {
    for (; number < block.layout().nodes() && block.layout().site_of_node(number) < site;
         ++number) {
      solid_nodes += 1 + static_cast<Index>(65536 * random_at(block.node_numbered(number), 0));
    }
  };
  for (const Run& run : boundaries.runs) {
    add_solids_before(run.site);
    number += run.count;
  }
  add_solids_before(block.layout().sites);

  for (const CurvedNode& curved : boundaries.curved_nodes) {
    const Coordinates node = block.node_at_site(curved.site);
    for (Index l = curved.first_link; l < curved.end_link; ++l) {
      const CurvedLink& link = boundaries.curved_links[l];
      wall_positions += weighted(node, link.direction, link.interpolation);
      wall_velocities += weighted(node, link.direction, link.wall_momentum);
    }
  }
}

void Signature::add_force(const Coordinates& node, const Vector& force) {
  for (std::size_t a = 0; a < 3; ++a) force_field += weighted(node, a, force[a]);
}

}  // namespace meniscus::detail
