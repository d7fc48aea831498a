#pragma once

#include <meniscus/boundary/detail/sides/open_nodes.hpp>
#include <meniscus/boundary/detail/sides/side_rule.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/support/detail/simd/flags.hpp>

namespace meniscus::detail {

/// The open sides of two fluids. With i pointing inwards and j outwards, each link lets in a volume
///
///   q_i = f_i(x, t + 1) - f*_j(x).
///
/// A velocity side has q_i = 6 w_i e_i . u. The others continue the flow of the next layer, and add
/// what sets the normal stress; see `mass_for_pressure`. Fluid crosses them along the normal, which
/// is stable at rest and in an inflow. A fast outflow would then ripple, so it takes the copy of Lou,
/// Guo and Shi (2013). What flows in is the side's own fluid, and what flows out is the node's.
class MixtureSides final : public BoundaryKind {
 public:
  /// The two populations that have crossed a link of the next layer.
  struct Crossed {
    template <class State>
    [[nodiscard]] MENISCUS_INLINE double volume(const State& state) const {
      return state.population(inward.direction, inward.site) - state.population(outward.direction, outward.site);
    }
    PopulationSlot inward, outward;
  };
  struct Link {
    int direction;  // i
    bool is_own, has_next_layer;
    double profile;
    /// These links start at the node beside x that is nearest to the start of this one.
    Crossed parallel, normal;
  };
  struct Node {
    Index site, key;
    int side;
    /// The first is along the normal.
    Array<Link, 5> links;
  };

  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    Directions claimed = 0;
    for (int face = 0; at.from_open != 0 && face < 2 * search.block.dimension(); ++face) {
      const auto found = finder_.node_at(at, face, offered & ~claimed, search);
      if (!found) continue;
      nodes_.add(at.row, record_of(*found, at, search));
      claimed |= found->own;
    }
    return claimed;
  }

  void finish(BoundarySearch& search) override { side_count_ = search.openings.size(); }

  template <class Real>
  struct Rule;

 private:
  static Node record_of(const OpenNode& found, const BoundaryNode& at, BoundarySearch& search) {
    const Geometry& geometry = search.geometry;
    const int dimension = search.block.dimension(), axis = found.face / 2;
    const int normal = axis_direction(axis) + found.face % 2;
    const Coordinates inner = neighbour(dimension, at.node, normal);
    const bool has_layer = geometry.is_fluid_node(inner) && !geometry.is_near_cut(at.site);
    Node node{found.site, found.key, found.side, {}};
    for (int i = 1, number = 0; i < direction_count(dimension); ++i) {
      if (lattice_velocity(dimension, i, axis) != lattice_velocity(dimension, normal, axis)) continue;
      Link& link = node.links[number];
      link = {i, contains(found.own, i), false, found.links[number].profile};
      ++number;
      const Coordinates beside = neighbour(dimension, inner, opposite(i));
      const Coordinates behind = neighbour(dimension, beside, normal);
      link.has_next_layer = link.is_own && has_layer && !geometry.sides().image_of(beside).open && geometry.is_fluid_node(behind);
      if (!link.has_next_layer) continue;
      link.parallel = {search.slot_leaving(beside, i), search.slot_leaving(inner, opposite(i))};
      link.normal = {search.slot_leaving(beside, normal), search.slot_leaving(behind, opposite(normal))};
    }
    return node;
  }

  OpenNodeFinder finder_;
  RowList<Node> nodes_;
  std::size_t side_count_ = 0;
};

template <class Real>
struct MixtureSides::Rule : SideRule<Node> {
  struct AdvanceClock {
    static constexpr const char* label = "meniscus::immiscible::advance_clock";
  };
  struct ForgetVelocity {
    static constexpr const char* label = "meniscus::immiscible::forget_side_velocity";
  };

  Rule(const MixtureSides& found, RuleSetup& setup)
      : SideRule(found.nodes_, setup), sides(setup.zeros<MixtureSide>("open_rules", found.side_count_)) {}

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    if (moment == Moment::correct && sides.size() != 0) passes.run(AdvanceClock{}, 1, *this);
    if (moment == Moment::prepare_first_step) passes.run(ForgetVelocity{}, list.size(), *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(AdvanceClock /*pass*/, Index /*k*/, const State& /*state*/) const {
    control(0).clock += 1;
  }
  template <class State>
  MENISCUS_INLINE void apply(ForgetVelocity /*pass*/, Index k, const State& /*state*/) const {
    memory(k).velocity = SideNodeMemory::unknown;
  }

  template <class State>
  using Volumes = Array<double, 2 * State::Lattice::dimension - 1>;

  template <class State>
  MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state) const {
    const Node& node = list.records(k);
    const MixtureSide& side = sides(node.side);
    const Real fraction = state.neighbour(field::fraction, 0, node.site);
    Volumes<State> volumes = normal_volumes(node, state);
    if (side.gives_velocity) {
      give_velocity<State>(k, volumes);
    } else {
      if (memory(k).velocity == SideNodeMemory::unknown) memory(k).velocity = -sum_of(volumes);
      const double spread = spread_of<State>(node, volumes);
      copy_fast_outflow(k, state, fraction, volumes);
      hold_pressure(k, state, c.density_at(fraction), spread, volumes);
    }
    double inflow = 0;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      if (!node.links[l].is_own) continue;
      const Real sent = state.departed_against(node.links[l].direction, node.site);
      const Real arriving = sent + static_cast<Real>(volumes[l]);
      state.population(node.links[l].direction, node.site) = arriving;
      inflow += arriving - sent;
    }
    const Real crossing = inflow <= 0 || !side.has_own_fluid ? fraction : side.is_liquid ? 1 : 0;
    memory(k).flux = inflow * c.density_at(crossing);
    memory(k).total += memory(k).flux;
    if (crossing == fraction) return;
    // A node in a corner has a record for each face.
    Kokkos::atomic_add(&state.value(field::amount, node.site), static_cast<Real>(inflow) * (crossing - fraction));
    Real& flags = state.value(field::flags, node.site);
    flags = PackedFlags<Real>::in(flags).with(is_mixed_flag, 1).stored();
  }

  /// Returns the volumes of a flow along the normal, with the speeds of the next layer.
  template <class State>
  MENISCUS_INLINE static Volumes<State> normal_volumes(const Node& node, const State& state) {
    Volumes<State> volumes{};
    if (node.links[0].has_next_layer) volumes[0] = node.links[0].normal.volume(state);
    MENISCUS_UNROLL
    for (int l = 1; l < 2 * State::Lattice::dimension - 1; ++l) {
      const Link& link = node.links[l];
      if (!link.is_own) continue;
      const double beside = link.has_next_layer ? link.normal.volume(state) : volumes[0];
      volumes[l] = (volumes[0] + beside) * (weight_of<State>(1) / weight_of<State>(0) / 2);
    }
    return volumes;
  }

  /// Returns by how much the links' mean of u^2 exceeds the square of the volume that they carry.
  template <class State>
  MENISCUS_INLINE static double spread_of(const Node& node, const Volumes<State>& volumes) {
    const double speed = volumes[0] / weight_of<State>(0), total = sum_of(volumes);
    double squares = speed * speed;
    MENISCUS_UNROLL
    for (int l = 1; l < 2 * State::Lattice::dimension - 1; ++l) {
      const double beside = 2 * volumes[l] / weight_of<State>(l) - speed;
      if (node.links[l].is_own) squares += weight_of<State>(l) * (beside * beside - speed * speed) / 2;
    }
    return squares - total * total;
  }

  /// Copies the populations that arrive in the next layer. Where the density changes along a link,
  /// a part of those has been reflected, so the link copies the volume instead.
  template <class State>
  MENISCUS_INLINE void copy_fast_outflow(Index k, const State& state, Real fraction, Volumes<State>& volumes) const {
    const Node& node = list.records(k);
    const double reynolds = 3 * memory(k).velocity / ((fraction > Real(0.5) ? c.liquid.tau : c.gas.tau) - 0.5);
    const double share = within(reynolds - 0.5, 0.0, 1.0);
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      const Link& link = node.links[l];
      if (!link.has_next_layer) continue;
      const double copy = state.population(link.parallel.inward.direction, link.parallel.inward.site) - state.departed_against(link.direction, node.site);
      const double beside = c.density_at(state.neighbour(field::earlier_fraction, opposite(link.direction), node.site));
      const double contrast = lesser(1, 5 * std::fabs(beside / c.density_at(fraction) - 1));
      const double copied = copy + contrast * (link.parallel.volume(state) - copy);
      volumes[l] += share * (copied - volumes[l]);
    }
  }

  /// These weights add up to 1 over the links of a face.
  template <class State>
  MENISCUS_INLINE static constexpr double weight_of(int link) {
    return 6 * lattice_weight(State::Lattice::dimension, link == 0 ? 1 : State::Lattice::directions - 1);
  }

  template <class State>
  MENISCUS_INLINE void give_velocity(Index k, Volumes<State>& volumes) const {
    constexpr int dimension = State::Lattice::dimension;
    const Node& node = list.records(k);
    const MixtureSide& side = sides(node.side);
    const bool starts = memory(k).velocity == SideNodeMemory::unknown;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * dimension - 1; ++l) {
      double along = 0;
      MENISCUS_UNROLL
      for (int a = 0; a < dimension; ++a) along += lattice_velocity(dimension, node.links[l].direction, a) * side.velocity[a];
      const double given = weight_of<State>(l) * side.ramp(control(0).clock) * node.links[l].profile * along;
      // A jump of the flux would excite the staggered momentum, so the first step makes half of it.
      volumes[l] = starts ? (volumes[l] + given) / 2 : given;
    }
    memory(k).velocity = -sum_of(volumes);
  }

  template <class State>
  MENISCUS_INLINE void hold_pressure(Index k, const State& state, double density, double spread,
                                     Volumes<State>& volumes) const {
    constexpr double sound_speed = 0.5773502691896258, most = SideDrive::highest_speed;
    const Node& node = list.records(k);
    const MixtureSide& side = sides(node.side);
    double& mean_speed = memory(k).velocity;
    const double outflow = -sum_of(volumes);
    double stress = -outflow, own_weight = 0;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      stress += 2 * state.departed_against(node.links[l].direction, node.site);
      if (node.links[l].is_own) own_weight += weight_of<State>(l);
    }
    // An outflow side holds the total pressure of a backflow, which could otherwise feed itself.
    stress -= (side.is_outlet && mean_speed < 0 ? 0.5 : 1) * (mean_speed * mean_speed + spread);
    const double pressure = side.first_pressure + side.ramp(control(0).clock) * (side.pressure - side.first_pressure);
    const double excess = stress - pressure / density;
    const double added = within(mass_for_pressure(outflow, excess, mean_speed, sound_speed), outflow - most, outflow + most);
    mean_speed += side.rate * (outflow - added - mean_speed);
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) volumes[l] += weight_of<State>(l) * added / own_weight;
  }

  DeviceSpan<MixtureSide*> sides;
  MixtureConstants<Real> c{};
};

}  // namespace meniscus::detail
