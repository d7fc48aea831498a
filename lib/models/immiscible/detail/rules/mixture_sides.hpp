#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/sides/open_nodes.hpp>
#include <meniscus/boundary/detail/sides/side_rule.hpp>
#include <meniscus/lattice/detail/moments.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/models/immiscible/detail/profile.hpp>
#include <meniscus/support/detail/simd/flags.hpp>

namespace meniscus::detail {

/// The open sides of two fluids. With i pointing inwards and j outwards, each link lets in a volume
///
///   q_i = f_i(x, t + 1) - f*_j(x).
///
/// A velocity side has q_i = 6 w_i e_i . u. The others set the stress on each link, by the
/// anti-bounce-back of Ginzburg et al. (2008):
///
///   f_i(x, t + 1) + f*_j(x) = w_i [2 P + flux of momentum - 18 nu (u_n(x) - u_n(x - e_i))].
///
/// The last term is the shear of a flow that goes on unchanged. A copy of the next layer would have
/// it too, but is unstable at a low viscosity. What flows in is the side's own fluid, and moves
/// along the normal. What flows out is the node's.
class MixtureSides final : public BoundaryKind {
 public:
  struct Link {
    int direction;  // i
    bool is_own, has_next_layer;
    double profile;
    /// These have crossed the normal link of the node that stands for x - e_i, and tell its speed.
    PopulationSlot inward, outward;
    /// This has arrived along the parallel link of the next layer.
    PopulationSlot parallel;
  };
  struct Node {
    Index site, key;
    int side;
    /// What such a node has sent lies where the rule of the node beyond the wall writes.
    bool is_near_thin_wall;
    /// The first is along the normal.
    Array<Link, 5> links;
    /// In a corner, only one face changes the node's fluid, so that their order does not matter.
    bool brings_own_fluid;
  };

  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    Directions claimed = 0;
    std::vector<Node> faces;
    for (int face = 0; at.from_open != 0 && face < 2 * search.block.dimension(); ++face) {
      const auto found = finder_.node_at(at, face, offered & ~claimed, search);
      if (!found) continue;
      faces.push_back(record_of(*found, at, search));
      claimed |= found->own;
    }
    if (faces.empty()) return claimed;
    const auto inlet = std::find_if(faces.begin(), faces.end(), [&](const Node& node) {
      return search.geometry.sides().sides()[node.side].type == SideType::velocity;
    });
    (inlet == faces.end() ? faces.front() : *inlet).brings_own_fluid = true;
    for (const Node& node : faces) nodes_.add(at.row, node);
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
    Node node{found.site, found.key, found.side, geometry.is_near_cut(at.site), {}, false};
    for (int i = 1, number = 0; i < direction_count(dimension); ++i) {
      if (lattice_velocity(dimension, i, axis) != lattice_velocity(dimension, normal, axis))
        continue;
      Link& link = node.links[number];
      link = {i, contains(found.own, i), false, found.links[number].profile};
      ++number;
      const Coordinates beside = neighbour(dimension, inner, opposite(i));
      const Coordinates behind = neighbour(dimension, beside, normal);
      link.has_next_layer = link.is_own && !node.is_near_thin_wall &&
                            !geometry.sides().image_of(beside).open &&
                            geometry.is_fluid_node(behind);
      if (!link.has_next_layer) continue;
      link.parallel = search.slot_leaving(beside, i);
      link.inward = search.slot_leaving(beside, normal);
      link.outward = search.slot_leaving(behind, opposite(normal));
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
      : SideRule(found.nodes_, setup),
        sides(setup.zeros<MixtureSide>("open_rules", found.side_count_)) {}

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
    const Volumes<State> speeds = inward_speeds(node, state);
    Volumes<State> volumes;
    if (side.gives_velocity) {
      volumes = given_volumes<State>(k, speeds[0]);
    } else {
      volumes = volumes_under_pressure(node, state, fraction, speeds);
      copy_fast_outflow(node, state, fraction, -speeds[0], volumes);
      absorb_sound<State>(k, speeds[0], volumes);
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
    const bool is_fed = inflow > 0 && side.has_own_fluid && node.brings_own_fluid;
    const Real crossing = !is_fed ? fraction : side.is_liquid ? 1 : 0;
    memory(k).flux = inflow * c.density_at(crossing);
    memory(k).total += memory(k).flux;
    if (crossing == fraction) return;
    state.value(field::amount, node.site) += static_cast<Real>(inflow) * (crossing - fraction);
    Real& flags = state.value(field::flags, node.site);
    flags = PackedFlags<Real>::in(flags).with(is_mixed_flag, 1).stored();
  }

  /// Returns the speed along the normal at the start of each link.
  template <class State>
  MENISCUS_INLINE static Volumes<State> inward_speeds(const Node& node, const State& state) {
    Volumes<State> speeds{};
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      const Link& link = node.links[l];
      speeds[l] = speeds[0];
      if (!link.has_next_layer) continue;
      speeds[l] = (state.population(link.inward.direction, link.inward.site) -
                   state.population(link.outward.direction, link.outward.site)) /
                  weight_of<State>(0);
    }
    return speeds;
  }

  /// These weights add up to 1 over the links of a face.
  template <class State>
  MENISCUS_INLINE static constexpr double weight_of(int link) {
    return 6 * lattice_weight(State::Lattice::dimension,
                              link == 0 ? 1 : State::Lattice::directions - 1);
  }

  template <class State>
  [[nodiscard]] MENISCUS_INLINE Volumes<State> given_volumes(Index k, double speed) const {
    constexpr int dimension = State::Lattice::dimension;
    const Node& node = list.records(k);
    const MixtureSide& side = sides(node.side);
    const bool starts = memory(k).velocity == SideNodeMemory::unknown;
    Volumes<State> volumes;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * dimension - 1; ++l) {
      double along = 0;
      MENISCUS_UNROLL
      for (int a = 0; a < dimension; ++a)
        along += lattice_velocity(dimension, node.links[l].direction, a) * side.velocity[a];
      const double given =
          weight_of<State>(l) * side.ramp(control(0).clock) * node.links[l].profile * along;
      // A jump of the flux would excite the staggered momentum, so the first step makes half of it.
      volumes[l] = starts ? (weight_of<State>(l) * speed + given) / 2 : given;
    }
    memory(k).velocity = -sum_of(volumes);
    return volumes;
  }

  template <class State>
  MENISCUS_INLINE static NodeVector<typename State::Lattice, double> velocity_of(
      const Node& node, const State& state) {
    using Lattice = typename State::Lattice;
    Populations<Lattice, double> sent;
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i)
      sent[i] = state.departed_against(opposite(i), node.site);
    auto u = moments_of<Lattice>(sent).a;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a)
      u[a] -= state.value(field::reflected_momentum, node.site, a);
    return u;
  }

  template <class State>
  [[nodiscard]] MENISCUS_INLINE Volumes<State> volumes_under_pressure(
      const Node& node, const State& state, Real fraction, const Volumes<State>& speeds) const {
    using Lattice = typename State::Lattice;
    const MixtureSide& side = sides(node.side);
    const double density = c.density_at(fraction);
    const double viscosity = c.viscosity_along(Profile::sharpened<Real>(fraction)) / density;
    double pressure = (side.first_pressure +
                       side.ramp(control(0).clock) * (side.pressure - side.first_pressure)) /
                      density;
    // An outflow side holds the total pressure of a backflow, which could otherwise feed itself.
    if (side.is_outlet && speeds[0] > 0) pressure -= speeds[0] * speeds[0] / 2;

    const auto u =
        node.is_near_thin_wall ? NodeVector<Lattice, double>{} : velocity_of(node, state);
    const auto speed_along = [&](int direction) {
      double speed = 0;
      MENISCUS_UNROLL
      for (int a = 0; a < Lattice::dimension; ++a)
        speed += lattice_velocity(Lattice::dimension, direction, a) * u[a];
      return speed;
    };
    const double own = speed_along(node.links[0].direction);
    Volumes<State> volumes{};
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * Lattice::dimension - 1; ++l) {
      const Link& link = node.links[l];
      if (!link.is_own) continue;
      const double other = own + speeds[l] - speeds[0];
      const double carried = (own * own + other * other) / 2 +
                             3 * lesser(0, own) * (speed_along(link.direction) - own);
      volumes[l] = weight_of<State>(l) * (pressure + carried - 3 * viscosity * (own - other)) -
                   2 * state.departed_against(link.direction, node.site);
    }
    return volumes;
  }

  /// A fast outflow would ripple, so its links share their volume as a copy of the next layer does
  /// (Lou, Guo and Shi 2013). The populations of another density cannot be copied.
  template <class State>
  MENISCUS_INLINE void copy_fast_outflow(const Node& node, const State& state, Real fraction,
                                         double speed, Volumes<State>& volumes) const {
    const double reynolds = 3 * speed / ((fraction > Real(0.5) ? c.liquid.tau : c.gas.tau) - 0.5);
    if (!(reynolds > 0.5)) return;
    Volumes<State> changes{};
    double weights = 1e-9, contrast = 0;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      const Link& link = node.links[l];
      if (!link.has_next_layer) continue;
      changes[l] = state.population(link.parallel.direction, link.parallel.site) -
                   state.departed_against(link.direction, node.site) - volumes[l];
      weights += weight_of<State>(l);
      const Real other = state.neighbour(
          field::earlier_fraction, l == 0 ? link.direction : opposite(link.direction), node.site);
      contrast =
          greater(contrast, std::fabs(double{c.density_at(other) / c.density_at(fraction)} - 1));
    }
    const double share = lesser(reynolds - 0.5, 1) * greater(0, 1 - 2 * contrast),
                 mean = sum_of(changes) / weights;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l) {
      if (node.links[l].has_next_layer)
        volumes[l] += share * (changes[l] - weight_of<State>(l) * mean);
    }
  }

  /// Lets the pressure give way to what is faster than the response time; see `mass_for_pressure`.
  template <class State>
  MENISCUS_INLINE void absorb_sound(Index k, double speed, Volumes<State>& volumes) const {
    constexpr double sound_speed = 0.5773502691896258, most = SideDrive::highest_speed;
    const Node& node = list.records(k);
    double own_weight = 0;
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l)
      own_weight += node.links[l].is_own ? weight_of<State>(l) : 0;
    double& mean_speed = memory(k).velocity;
    if (mean_speed == SideNodeMemory::unknown) mean_speed = -speed;
    const double outflow = -sum_of(volumes) / own_weight;
    const double added = within(mass_for_pressure(outflow, 0, mean_speed, sound_speed),
                                outflow - most, outflow + most);
    mean_speed += sides(node.side).rate * (outflow - added - mean_speed);
    MENISCUS_UNROLL
    for (int l = 0; l < 2 * State::Lattice::dimension - 1; ++l)
      volumes[l] += weight_of<State>(l) * added;
  }

  DeviceSpan<MixtureSide*> sides;
  MixtureConstants<Real> c{};
};

}  // namespace meniscus::detail
