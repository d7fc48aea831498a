#pragma once

#include <algorithm>
#include <map>
#include <meniscus/boundary/detail/boundary_rule.hpp>

namespace meniscus::detail {

/// Measures the force and the torque on the named solids, and changes nothing. Let the direction j
/// lead from a fluid node x into a solid, and let i be its opposite. That link gives the solid
///
///   [f*_j(x, t - 1) + f_i(x, t) - 3 w_j psi(x) psi(x + e_j)] e_j.
///
/// The first two terms are the momentum exchange of Ladd (1994). The third is the reaction to the
/// interaction force, which holds most of the pressure of a liquid, and the pull of an interface.
/// The sum is exactly the momentum that the fluid loses.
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
          is_gap ? geometry.body_beside(at.node, opposite(i)) : at.crossing_from(i).body;
      if (!body) continue;
      std::vector<Node>& nodes = nodes_[*body];
      if (nodes.empty() || nodes.back().site != at.site) {
        const Vector arm = geometry.arm_of(*body, at.node);
        nodes.push_back({at.site, 0, 0, {{arm[0], arm[1], arm[2]}}});
      }
      (is_gap ? nodes.back().through_gap : nodes.back().from_solid) |= 1U << i;
    }
    return 0;
  }

  template <class Real>
  struct Rule : BoundaryRule {
    struct SumPatches {
      static constexpr const char* label = "meniscus::boundary::sum_loads";
      bool has_streamed;
    };

    Rule(const SurfaceLoad& found, RuleSetup& setup) {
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
    void add_loads(const Passes& passes, bool has_streamed, std::vector<Load>& loads) const {
      passes.run(SumPatches{has_streamed}, length_of(patches), *this);
      const auto of_patches = to_host(sums);
      const auto on_host = to_host(patches);
      for (std::size_t k = 0; k < on_host.size(); ++k) {
        for (int c = 0; c < 6; ++c) loads[on_host[k].body][c] += of_patches[k][c];
      }
    }

    template <class State>
    MENISCUS_INLINE void apply(SumPatches pass, Index k, const State& state) const {
      constexpr int dimension = State::Lattice::dimension;
      Load sum{};
      for (Index n = patches(k).first; n < patches(k).end; ++n) {
        const Node node = nodes(n);
        Array<double, 3> force{};
        MENISCUS_UNROLL
        for (int i = 1; i < State::Lattice::directions; ++i) {
          if (!contains(node.from_solid | node.through_gap, i)) continue;
          const double returned = state.population(i, node.site);
          double push = 2 * returned;
          if (contains(node.from_solid, i)) {
            const Index wall = node.site - state.step(i);
            if (pass.has_streamed) push = returned + state.population(opposite(i), wall);
            push -= 3 * lattice_weight(dimension, i) * state.psi(node.site) * state.psi(wall);
          }
          MENISCUS_UNROLL
          for (int a = 0; a < dimension; ++a) force[a] -= lattice_velocity(dimension, i, a) * push;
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

    DeviceSpan<const Node*> nodes;
    DeviceSpan<const Patch*> patches;
    DeviceSpan<Load*> sums;
  };

 private:
  std::map<int, std::vector<Node>> nodes_;  // of each body
};

}  // namespace meniscus::detail
