#pragma once

#include <functional>
#include <meniscus/domain/detail/sampled/smooth_surface.hpp>

namespace meniscus::detail {

/// One of several masks that have a common surface. It holds only its own nodes, but between the
/// nodes it is the whole body, so that walls and normals do not change where two parts meet.
struct PartDistance {
  double operator()(const Vector& point) const;

  SampledDistance whole;
  std::shared_ptr<const std::vector<bool>> own_nodes;
  /// Each part lies within the earlier ones by this tiny margin. A later solid then cannot claim
  /// the point at which a link enters an earlier one, which would give it that link's force.
  double margin;
};

/// Gives masks the distances at the nodes that `surface_of` finds for their union, or leaves them
/// as they are if it returns none. A node that is in several of them belongs to the last.
std::vector<Shape> parts_of_one_body(
    const std::vector<Shape>& masks, const Grid& grid,
    const std::function<std::vector<float>(const NodeFlags&)>& surface_of);

}  // namespace meniscus::detail
