#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <unordered_map>

// Finds the walls that pass between two fluid nodes; see "Thin walls" in docs/method.md.

namespace meniscus::detail {

class Geometry;

/// Returns the distance from a shape within which a node's half of a link may be cut, though both
/// ends are outside it. It is 0 for a shape that cannot be thinner than a node.
double cutting_reach(const Shape& shape);

/// Returns the share of the way from a point outside a shape at which that way first meets it.
std::optional<double> first_cut(const Grid& grid, const Shape& shape, const Vector& from,
                                const Vector& way);

/// Whether a solid closes the link from any fluid node to the next, which is fluid too.
bool is_cut(const Geometry& geometry, const Coordinates& lower, int axis);

/// A link along an axis that a solid closes.
struct CutLink {
  Coordinates lower_end;
  int solid;
};
/// The key is three times the site of the lower end, plus the axis.
using CutLinks = std::unordered_map<Index, CutLink>;

/// `near_nodes` are the fluid nodes of the block and its halo that are within a solid's
/// `cutting_reach`. The result for a link does not depend on the block that asks for it.
CutLinks find_cut_links(const Geometry& geometry, const std::vector<Coordinates>& near_nodes);

}  // namespace meniscus::detail
