#pragma once

#include <map>
#include <meniscus/boundary/detail/boundary_kind.hpp>

// Finds the nodes and the sites at open sides.

namespace meniscus::detail {

/// A fluid node at one open face. A node at a corner has one record for each.
struct OpenNode {
  /// One of the links that cross the face, in the rising order of their inward directions.
  struct Link {
    /// From the node's site to the slot of the population that a zero gradient would bring in.
    Index source;
    /// The factor on the velocity of a velocity side.
    double profile;
  };

  Index site;
  Index key;  // see SideMemory::Node
  int side, face;
  /// The inward directions that this record supplies. The others come from a wall or another face.
  Directions own;
  /// Those whose source lies beyond a symmetry side, and so has the mirrored direction.
  Directions mirrored;
  Array<Link, 5> links;
};

/// A site beyond an open side. Its value continues those of the two nodes before it.
struct OpenSite {
  Index site, last, inner;
  int side, face;
};

class OpenNodeFinder {
 public:
  /// Returns the record of a node at a face, or nothing if the face is not open there. It takes
  /// those of the `offered` directions that cross the face.
  std::optional<OpenNode> node_at(const BoundaryNode& at, int face, Directions offered,
                                  BoundarySearch& search);

 private:
  /// The result is empty for a node that is not part of the side's opening.
  std::optional<double> profile_at(int side, const Coordinates& node, const Geometry& geometry);

  std::map<int, std::unordered_map<Index, double>> developed_profiles_;
};

/// Returns the record of a site, or nothing if it is solid or lies beyond no open side.
std::optional<OpenSite> open_site_at(const Coordinates& node, BoundarySearch& search);

}  // namespace meniscus::detail
