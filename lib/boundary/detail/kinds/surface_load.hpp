#pragma once

#include <algorithm>
#include <map>
#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// A link from a fluid node into a wall.
struct WallLink {
  template <int Dimension>
  MENISCUS_INLINE void push(double momentum, Array<double, 3>& force) const {
    MENISCUS_UNROLL
    for (int a = 0; a < Dimension; ++a)
      force[a] -= lattice_velocity(Dimension, from_wall, a) * momentum;
  }

  Index site;
  int from_wall;  // the direction that leads away from the wall
  /// This is false for a closed link between two fluid nodes.
  bool ends_in_solid;
};

/// Measures the force and the torque on the named solids, and changes nothing. Let the direction j
/// lead from a fluid node x into a solid, and let i be its opposite. That link gives the solid
///
///   [f*_j(x, t - 1) + f_i(x, t)  - A] e_j.
///
/// The first two terms are the momentum exchange of Ladd (1994). A is the attraction between the
/// node and the solid, which the fluid's model gives. The sum is exactly the momentum that the
/// fluid loses. A uniform pressure p at rest makes the bracket 6 w_j p, by which the solver takes
/// the reference pressure off.
class SurfaceLoad final : public BoundaryKind {
 public:
  struct Node {
    Index site;
    /// The directions i. A closed gap has fluid at its other end, so it carries no attraction.
    Directions from_solid, through_gap;
    Array<double, 3> arm;  // from the centre of the torque
  };
  /// Some nodes of one body, which one thread sums.
  struct Patch {
    Index body, first, end;
  };

  Directions claim_links(const BoundaryNode& at, Directions /*offered*/,
                         BoundarySearch& search) override {
    const Geometry& geometry = search.geometry;
    const int dimension = search.block.dimension();
    for (int i = 1; geometry.has_bodies() && i < direction_count(dimension); ++i) {
      if (!contains(at.from_solid | at.through_gap, i)) continue;
      const bool is_gap = contains(at.through_gap, i);
      const std::optional<int> body =
          geometry.body_of(is_gap ? geometry.closing_surface(at.node, opposite(i)).value()
                                  : surface_bearing(at, i, geometry));
      if (!body) continue;
      std::vector<Node>& nodes = nodes_[*body];
      if (nodes.empty() || nodes.back().site != at.site) {
        const Vector arm = geometry.arm_of(*body, at.node);
        nodes.push_back({at.site, 0, 0, {{arm[0], arm[1], arm[2]}}});
      }
      const bool has_other_end = is_gap && !contains(at.from_mirror | at.from_open, i);
      (has_other_end ? nodes.back().through_gap : nodes.back().from_solid) |= 1U << i;
      // A uniform pressure at the two ends of a closed link cancels.
      if (!has_other_end)
        add_unit_pressure(dimension, i, nodes.back().arm, search.walls.load_per_pressure[*body]);
    }
    return 0;
  }

  /// `Fluid` has the call `add_load(state, link, f*_j + f_i, force)`.
  template <class Fluid>
  struct Rule : BoundaryRule {
    struct SumPatches {
      static constexpr const char* label = "meniscus::boundary::sum_loads";
    };

    Rule(const SurfaceLoad& found, RuleSetup& setup, const Fluid& of_model) : fluid(of_model) {
      constexpr Index patch_nodes = 32;
      std::vector<Node> all;
      std::vector<Patch> of_all;
      for (const auto& [body, of_body] : found.nodes_) {
        auto first = static_cast<Index>(all.size());
        all.insert(all.end(), of_body.begin(), of_body.end());
        for (const auto end = static_cast<Index>(all.size()); first < end; first += patch_nodes)
          of_all.push_back({body, first, std::min(first + patch_nodes, end)});
      }
      nodes = setup.upload("load_nodes", all);
      patches = setup.upload("load_patches", of_all);
      sums = setup.zeros<Load>("loads", of_all.size());
    }

    template <class Passes>
    void add_loads(const Passes& passes, std::vector<Load>& loads) const {
      passes.run(SumPatches{}, length_of(patches), *this);
      const auto of_patches = to_host(sums);
      const auto on_host = to_host(patches);
      for (std::size_t k = 0; k < on_host.size(); ++k) {
        for (int c = 0; c < 6; ++c) loads[on_host[k].body][c] += of_patches[k][c];
      }
    }

    template <class State>
    MENISCUS_INLINE void apply(SumPatches /*pass*/, Index k, const State& state) const {
      Load sum{};
      for (Index n = patches(k).first; n < patches(k).end; ++n) {
        const Node node = nodes(n);
        Array<double, 3> force{};
        MENISCUS_UNROLL
        for (int i = 1; i < State::Lattice::directions; ++i) {
          if (!contains(node.from_solid | node.through_gap, i)) continue;
          const double returned = state.population(i, node.site);
          const WallLink link{node.site, i, contains(node.from_solid, i)};
          const double sent = link.ends_in_solid && state.has_stepped()
                                  ? state.departed_against(i, node.site)
                                  : returned;
          fluid.add_load(state, link, returned + sent, force);
        }
        MENISCUS_UNROLL
        for (int a = 0; a < 3; ++a) {
          const int b = (a + 1) % 3;
          const int c = (a + 2) % 3;
          sum[a] += force[a];
          sum[3 + a] += node.arm[b] * force[c] - node.arm[c] * force[b];
        }
      }
      sums(k) = sum;
    }

    Fluid fluid;
    DeviceSpan<const Node*> nodes;
    DeviceSpan<const Patch*> patches;
    DeviceSpan<Load*> sums;
  };

 private:
  /// A diagonal belongs to the surface that the node faces along an axis, even if it first clips
  /// another. Its push along that surface then always meets that of its twin, so that a pressure
  /// gives no sideways force where a body stands on a floor. In a corner, the floor is the surface
  /// that runs on straight.
  static int surface_bearing(const BoundaryNode& at, int direction, const Geometry& geometry) {
    const int dimension = geometry.block().dimension();
    const Coordinates end = neighbour(dimension, at.node, opposite(direction));
    std::array<std::pair<int, Coordinates>, 2> faces{};
    std::size_t count = 0;
    for (int a = 0; a < dimension; ++a) {
      const int along = lattice_velocity(dimension, direction, a);
      const int face = axis_direction(a) + (along < 0 ? 1 : 0);
      if (along == 0 || !contains(at.from_solid, face)) continue;
      faces.at(count++) = {at.crossing_from(face).surface,
                           neighbour(dimension, at.node, opposite(face))};
    }
    if (count == 0) return at.crossing_from(direction).surface;
    if (count == 1 || faces[0].first == faces[1].first) return faces[0].first;
    const auto rank = [&](const auto& face) {
      return std::pair(std::rint(1e6 * geometry.rise_of(face.first, face.second, end)), face.first);
    };
    return std::min(rank(faces[0]), rank(faces[1])).second;
  }

  static void add_unit_pressure(int dimension, int direction, const Array<double, 3>& arm,
                                Load& load) {
    const Vector force = scaled(position_of(neighbour(dimension, {}, direction)),
                                -6 * lattice_weight(dimension, direction));
    const Vector torque = cross({arm[0], arm[1], arm[2]}, force);
    for (int a = 0; a < 3; ++a) {
      load[a] += force[a];
      load[3 + a] += torque[a];
    }
  }

  std::map<int, std::vector<Node>> nodes_;  // of each body
};

}  // namespace meniscus::detail
