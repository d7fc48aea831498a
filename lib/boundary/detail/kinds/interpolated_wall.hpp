#pragma once

#include <cmath>
#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/wall_gain.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {

/// No slip on a wall that is curved or moves, by central linear interpolation (Ginzburg, Verhaeghe
/// and d'Humieres 2008). Let the direction i point away from the wall and j towards it, and let the
/// wall cut the link at the fraction q from the node x. With f* the population after the collision,
///
///   f_i(x, t + 1) = f*_j(x) + s k [f*_j(x + e_i) - f*_i(x)] + (1 + k) 6 w_i rho e_i . u_wall,
///   k = (1 - 2q) / (1 + 2q).
///
/// The bracket is the mass flux along the next link. It vanishes in a fluid at rest, whatever its
/// density profile and force, so the wall leaves such a fluid at rest. The fluid's model gives the
/// factor s, which is 1 in a uniform phase.
///
/// Interpolation does not conserve mass, so the net gain of each step is removed again. See "No
/// slip" and "Conserving mass at curved walls" in docs/method.md.
class InterpolatedWall final : public BoundaryKind {
 public:
  struct Link {
    double interpolation;  // k

    int direction;  // i
  };
  struct Node {
    Index site, run;
    Index first_link, end_link;
  };

  /// Takes all the wall links of a node, unless every one of them is plain bounce-back.
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const auto first = static_cast<Index>(links_.size());
    bool is_plain = true;
    for (int i = 1; i < direction_count(search.block.dimension()); ++i) {
      if (!contains(offered & at.from_solid, i)) continue;
      links_.push_back(link_of(at, i, search));
      ++search.walls.links;
      if (std::abs(links_.back().interpolation) > 1e-3) ++search.walls.interpolated_links;
      const double momentum = wall_momentum_of(at, i, search);
      is_plain = is_plain && links_.back().interpolation == 0 && momentum == 0;
      if (momentum == 0) continue;
      wall_momenta_.resize(links_.size());
      wall_momenta_.back() = momentum;
    }
    if (is_plain) {
      links_.resize(first);
      return 0;
    }
    nodes_.add(at.row, {at.site, at.run, first, static_cast<Index>(links_.size())});
    search.changes_after_sweep[at.site] = true;
    return offered & at.from_solid;
  }

  void finish(BoundarySearch& search) override {
    if (!wall_momenta_.empty()) wall_momenta_.resize(links_.size());
    exists_on_any_rank_ = search.ranks.any(!links_.empty());
    sums_again_ = search.changes_populations_after_sweep;
  }

  /// `Fluid` has the calls `update_node(state, site, density)`, as for `ClosedGap`, and
  /// `scaled_flux(k, nodes, x, i)`, which returns s k.
  template <class Fluid>
  struct Rule;
  /// The base of a rule, which holds the records.
  struct Records;

 private:
  static Link link_of(const BoundaryNode& at, int direction, BoundarySearch& search) {
    Link link{0, direction};
    const double fraction = at.crossing_from(direction).fraction;
    // Interpolation needs a fluid node behind this one, and an open link to it.
    if (!contains(at.from_solid, opposite(direction)) && fraction != 0.5) {
      const double k = (1 - 2 * fraction) / (1 + 2 * fraction);
      search.signature.wall_positions += weighted_at(at.node, direction, k);
      if (!contains(at.through_gap, opposite(direction))) link.interpolation = k;
    }
    return link;
  }

  /// Returns 6 w_i e_i . u_wall.
  static double wall_momentum_of(const BoundaryNode& at, int direction, BoundarySearch& search) {
    const WallCrossing& crossing = at.crossing_from(direction);
    if (!crossing.wall->velocity) return 0;
    const int dimension = search.block.dimension();
    const Vector e = position_of(neighbour(dimension, {}, direction));
    const double momentum =
        6 * lattice_weight(dimension, direction) * dot(search.geometry.wall_velocity(crossing), e);
    search.signature.wall_velocities += weighted_at(at.node, direction, momentum);
    return momentum;
  }

  RowList<Node> nodes_;
  std::vector<Link> links_;
  std::vector<double> wall_momenta_;  // of each link, or empty if no wall moves
  bool exists_on_any_rank_ = false;
  bool sums_again_ = false;
};

struct InterpolatedWall::Records : BoundaryRule {
  static constexpr bool completes_links = true;

  Records(const InterpolatedWall& found, RuleSetup& setup)
      : list("wall_nodes", found.nodes_, setup),
        links(setup.upload("wall_links", found.links_)),
        wall_momenta(setup.upload("wall_momenta", found.wall_momenta_)),
        exists_on_any_rank(found.exists_on_any_rank_) {}

  DeviceRowList<Node> list;
  DeviceSpan<const Link*> links;
  DeviceSpan<const double*> wall_momenta;
  bool exists_on_any_rank;
};

template <class Fluid>
struct InterpolatedWall::Rule : Records {
  using Real = typename Fluid::Real;

  struct CompleteLinks : BoundaryRule::CompleteLinks {
    using Tally = WallGain;
  };
  struct SumPopulations {
    static constexpr const char* label = "meniscus::boundary::sum_wall_nodes";
  };
  struct RestoreMass {
    static constexpr const char* label = "meniscus::boundary::restore_mass";
  };
  struct ScaleFluxes {
    static constexpr const char* label = "meniscus::boundary::scale_fluxes";
  };
  struct HalveWallMomentum {
    static constexpr const char* label = "meniscus::boundary::halve_wall_momentum";
  };

  Rule(const InterpolatedWall& found, RuleSetup& setup, const Fluid& of_model)
      : Records(found, setup),
        fluid(of_model),
        interpolation(setup.zeros<Real>("interpolation", links.size())),
        density(setup.zeros<Real>("wall_node_density", list.records.size())),
        share(setup.zeros<double>("share_of_gain", list.records.size())),
        total(setup.zeros<WallGain>("mass_gain", 1)),
        sums_again(found.sums_again_) {}

  template <class State>
  MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state,
                             WallGain& sum) const {
    const Node node = list.records(k);
    prefetch_after(&list.records(k));
    const auto& nodes = state.nodes_of(node.run);
    const Index x = nodes.x_of(node.site);
    double gain = 0;
    for (Index l = node.first_link; l < node.end_link; ++l) {
      const Link link = links(l);
      prefetch_after(&links(l));
      prefetch_after(&interpolation(l), 512);
      const int to_wall = opposite(link.direction);
      Real change =
          interpolation(l) * (nodes.population(to_wall, x) - nodes.departed_against(to_wall, x));
      if (wall_momenta.size() != 0) {
        change += (1 + static_cast<Real>(link.interpolation)) *
                  (static_cast<Real>(wall_momenta(l)) * density(k));
      }
      const Real bounced = nodes.departed_against(link.direction, x);
      const Real f = bounced + change;
      nodes.population(link.direction, x) = f;
      gain += f - bounced;
    }
    // The populations are in cache now, so `RestoreMass` need fetch only the rest population.
    apply(SumPopulations{}, k, state);
    share(k) = sum.add(gain, gain);
  }

  MENISCUS_INLINE void add_tally(const WallGain& sum) const { sum.add_to(total(0)); }

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    const bool corrects = moment == Moment::correct, loads = moment == Moment::after_load;
    if (loads || (corrects && sums_again)) passes.run(SumPopulations{}, list.size(), *this);
    if (corrects && passes.network != nullptr && exists_on_any_rank)
      sum_over_ranks(total, links.size() != 0, *passes.network);
    if (corrects || loads) passes.run(RestoreMass{}, list.size(), *this);
    if (moment == Moment::prepare_step) passes.run(ScaleFluxes{}, list.size(), *this);
    // A wall that started at its full speed would excite the lattice's staggered momentum, which
    // changes sign at every node and step and never decays.
    if (moment == Moment::prepare_first_step) passes.run(HalveWallMomentum{}, list.size(), *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(SumPopulations /*pass*/, Index k, const State& state) const {
    const auto& nodes = state.nodes_of(list.records(k).run);
    const Index x = nodes.x_of(list.records(k).site);
    Real sum = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < State::Lattice::directions; ++i) sum += nodes.population(i, x);
    density(k) = sum;
  }

  /// With g the gain of a node, f_0 -= |g| sum(g) / sum(|g|). A node's own gain represents flow
  /// along the wall and must stay: removing it would lower the order of accuracy from 2 to 1.3.
  template <class State>
  MENISCUS_INLINE void apply(RestoreMass /*pass*/, Index k, const State& state) const {
    const WallGain gain = total(0);
    const Index site = list.records(k).site;
    Real& rest = state.population(0, site);
    if (gain.has_shares()) rest -= static_cast<Real>(gain.net_per_share() * share(k));
    density(k) += rest;
    fluid.update_node(state, site, density(k));
  }

  template <class State>
  MENISCUS_INLINE void apply(ScaleFluxes /*pass*/, Index k, const State& state) const {
    if (k == 0) total(0) = WallGain{};
    const Node node = list.records(k);
    const auto& nodes = state.nodes_of(node.run);
    for (Index l = node.first_link; l < node.end_link; ++l) {
      prefetch_after(&links(l));
      prefetch_after(&interpolation(l), 512);
      interpolation(l) = Fluid::scaled_flux(static_cast<Real>(links(l).interpolation), nodes,
                                            nodes.x_of(node.site), links(l).direction);
    }
  }

  template <class State>
  MENISCUS_INLINE void apply(HalveWallMomentum /*pass*/, Index k, const State& /*state*/) const {
    density(k) /= 2;
  }

  Fluid fluid;
  DeviceSpan<Real*> interpolation;  // s k of each link
  DeviceSpan<Real*> density;        // of each node; it lacks f_0 until `RestoreMass`
  DeviceSpan<double*> share;        // |g| of each node
  DeviceSpan<WallGain*> total;
  bool sums_again;
};

}  // namespace meniscus::detail
