#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/sides/open_nodes.hpp>
#include <meniscus/boundary/detail/sides/side_rule.hpp>
#include <meniscus/lattice/detail/moments.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>

namespace meniscus::detail {

/// Velocity, pressure and outflow sides, half a spacing beyond the last node. Let the direction i
/// point into the domain and j out of it, let n be the inward normal, and let f* be the population
/// after the collision. A velocity side is a wall that mass crosses (Ladd 1994):
///
///   f_i(x, t + 1) = f*_j(x) + 6 w_i rho e_i . u.
///
/// The other two copy the last layer of nodes, as the Neumann outlet of Lou, Guo and Shi (2013)
/// does, which carries shear and interfaces out unchanged. They then add the mass m that sets the
/// normal stress; see `mass_for_pressure`:
///
///   f_i(x, t + 1) = f*_i(x - e_i + n) + 6 w_i m.
///
/// The pseudopotential beyond the side is extrapolated, and drawn towards the phase that enters.
class OpenSide final : public BoundaryKind {
 public:
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    Directions claimed = 0;
    for (int face = 0; at.from_open != 0 && face < 2 * search.block.dimension(); ++face) {
      const auto record = finder_.node_at(at, face, offered & ~claimed, search);
      if (!record) continue;
      nodes_.add(at.row, *record);
      claimed |= record->own;
    }
    return claimed;
  }

  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    const auto record = open_site_at(node, search);
    if (record) sites_.push_back(*record);
    return record.has_value();
  }

  void finish(BoundarySearch& search) override { side_count_ = search.openings.size(); }

  template <class Real>
  struct Rule;

 private:
  OpenNodeFinder finder_;
  RowList<OpenNode> nodes_;
  std::vector<OpenSite> sites_;
  std::size_t side_count_ = 0;
};

template <class Real>
struct OpenSide::Rule : SideRule<OpenNode> {
  /// The mass that has entered through the outlets of each face in a step, and then the volume that
  /// has entered through all open sides.
  struct Tally : IntegerSums<face_count + 1> {
    static constexpr double unit = 0x1p-42;

    MENISCUS_INLINE void add(int place, double value) {
      if (!(std::fabs(value) < 1024)) return;  // the run has diverged, which is reported elsewhere
      sums[place] +=
          static_cast<unsigned long long>(static_cast<long long>(std::rint(value / unit)));
    }
    [[nodiscard]] MENISCUS_INLINE double value(int place) const {
      return static_cast<double>(static_cast<long long>(sums[place])) * unit;
    }
  };

  /// What the pseudopotential adds to the normal stress at a node, and its inward force.
  struct Interaction {
    double stress, force;
  };

  struct CompleteLinks : BoundaryRule::CompleteLinks {
    using Tally = Rule::Tally;
  };
  struct UpdateControl {
    static constexpr const char* label = "meniscus::boundary::update_side_control";
  };
  struct ContinuePsi {
    static constexpr const char* label = "meniscus::boundary::continue_psi";
  };
  struct FindStress {
    static constexpr const char* label = "meniscus::boundary::find_side_stress";
  };
  struct ForgetVelocity {
    static constexpr const char* label = "meniscus::boundary::forget_side_velocity";
  };

  Rule(const OpenSide& found, RuleSetup& setup)
      : SideRule(found.nodes_, setup),
        sites(setup.upload("open_sites", found.sites_)),
        interaction(setup.zeros<Interaction>("open_node_interaction", list.records.size())),
        rules(setup.zeros<OpenRule>("open_rules", found.side_count_)),
        total(setup.zeros<Tally>("side_fluxes", 1)) {}

  void set_open_rules(const OpenRules& given) {
    copy_to_device(rules, given.sides.data());
    fluid = given.fluid;
    feedback = given.feedback;
  }

  template <class State>
  MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state,
                             Tally& tally) const {
    // A sweep has pushed the records out of the cache, and there is a whole row's work before the
    // next two are needed.
    if (k + 2 < length_of(list.records)) {
      prefetch_on_host(&list.records(k + 2).site);
      prefetch_on_host(&list.records(k + 2).links[4]);
      prefetch_on_host(&memory(k + 2).total);
      prefetch_on_host(&interaction(k + 2));
    }
    for_face<State>(
        list.records(k).face, [&](auto face) __attribute__((always_inline)) {
          complete_at<decltype(face)>(k, state, tally);
        });
  }

  MENISCUS_INLINE void add_tally(const Tally& tally) const { tally.add_to(total(0)); }

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    if (moment == Moment::correct && rules.size() != 0) update_control(passes);
    if (moment == Moment::set_sites) passes.run(ContinuePsi{}, length_of(sites), *this);
    if (moment == Moment::prepare_step) passes.run(FindStress{}, list.size(), *this);
    if (moment == Moment::prepare_first_step) passes.run(ForgetVelocity{}, list.size(), *this);
  }
  template <class Passes>
  void update_control(const Passes& passes) const {
    if (passes.network != nullptr && feedback.is_needed) {
      Tally sums = to_host(total)[0];
      passes.network->add_up(sums.sums.values, Tally::count);
      copy_to_device(total, &sums);
    }
    passes.run(UpdateControl{}, 1, *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(UpdateControl /*pass*/, Index /*k*/, const State& /*state*/) const {
    constexpr double backflow_steps = 64;
    SideControl& now = control(0);
    now.clock += 1;
    now.offset -= feedback.stiffness * total(0).value(face_count) + feedback.decay * now.offset;
    for (int face = 0; face < face_count; ++face) {
      const double inflow = total(0).value(face) * feedback.per_full_backflow;
      now.backflow[face] += (lesser(1, greater(0, inflow)) - now.backflow[face]) / backflow_steps;
    }
    total(0) = Tally{};
  }

  template <class State>
  MENISCUS_INLINE void apply(ContinuePsi /*pass*/, Index k, const State& state) const {
    const OpenSite beyond = sites(k);
    const OpenRule& rule = rules(beyond.side);
    const double psi = fluid.continued(state.neighbour(field::psi, 0, beyond.inner),
                                       state.neighbour(field::psi, 0, beyond.last));
    const double backflow = rule.gives_velocity ? 0 : control(0).backflow[beyond.face];
    const double pull = rule.towards_own_phase(psi, fluid.psi_step) - psi;
    state.neighbour(field::psi, 0, beyond.site) =
        static_cast<Real>(psi + (rule.feeds ? 1 : backflow) * pull);
  }

  template <class State>
  MENISCUS_INLINE void apply(FindStress /*pass*/, Index k, const State& state) const {
    const OpenNode& node = list.records(k);
    if (rules(node.side).gives_velocity) return;
    for_face<State>(
        node.face, [&](auto face) __attribute__((always_inline)) {
          interaction(k) = interaction_at<decltype(face)>(node.site, state);
        });
  }

  template <class State>
  MENISCUS_INLINE void apply(ForgetVelocity /*pass*/, Index k, const State& /*state*/) const {
    memory(k).velocity = SideNodeMemory::unknown;
  }

  /// A face as a type, so that the directions of its links are constants.
  template <int Dimension, int Number>
  struct Face {
    static constexpr int number = Number;
    static constexpr int dimension = Dimension;
    static constexpr int directions = direction_count(Dimension);
    static constexpr int axis = Number / 2;
    static constexpr int sign = Number % 2 == 0 ? 1 : -1;

    MENISCUS_INLINE static constexpr bool leads_in(int direction) {
      return lattice_velocity(Dimension, direction, axis) == sign;
    }
    /// These weights add up to 1 over the links of a face.
    MENISCUS_INLINE static constexpr double weight(int direction) {
      return 6 * lattice_weight(Dimension, direction);
    }
  };

  template <class State, int Number = 0, class Visit>
  MENISCUS_INLINE static void for_face(int face, const Visit& visit) {
    constexpr int dimension = State::Lattice::dimension;
    if constexpr (Number + 1 < 2 * dimension) {
      if (face != Number) return for_face<State, Number + 1>(face, visit);
    }
    visit(Face<dimension, Number>{});
  }

  /// The stress is the attraction across the side, less the tension of an interface that crosses
  /// it. A layer that leaves then has the same stress at every node, and the side does not cut it
  /// off.
  template <class At, class State>
  [[nodiscard]] MENISCUS_INLINE Interaction interaction_at(Index site, const State& state) const {
    constexpr int dimension = State::Lattice::dimension;
    const double psi = state.neighbour(field::psi, 0, site);
    double stress = 0;
    double force = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < State::Lattice::directions; ++i) {
      if (!At::leads_in(i)) continue;
      stress -=
          3 * lattice_weight(dimension, i) * psi * state.neighbour(field::psi, opposite(i), site);
      force += 3 * lattice_weight(dimension, i) * psi * state.neighbour(field::psi, i, site);
    }
    force += stress;
    MENISCUS_UNROLL
    for (int a = 0; a < dimension; ++a) {
      if (a == At::axis) continue;
      const double after = state.neighbour(field::psi, axis_direction(a), site);
      const double before = state.neighbour(field::psi, axis_direction(a) + 1, site);
      stress -= psi * (after + before - 2 * psi) * (1.0 / 6) +
                fluid.k1 * (after - before) * (after - before) / 4;
    }
    return {stress, force};
  }

  /// The populations of a node's links across a face, and sums over them.
  template <class At>
  struct Crossing {
    /// All the node's populations after its collision, and those that are to come in.
    Array<double, At::directions> collided, arriving;
    double density = 0;
    /// The mass that leaves if the last layer is copied, and if the node itself is.
    double outflow = 0, own_outflow = 0;
    double stress = 0;
  };

  /// The populations that are to come in start as a copy of the last layer.
  template <class At, class State>
  MENISCUS_INLINE static Crossing<At> crossing_at(const OpenNode& node, const State& state) {
    Crossing<At> links;
    auto& collided = links.collided;
    // The node's populations after its collision now lie at its neighbours.
    MENISCUS_UNROLL
    for (int i = 0; i < At::directions; ++i)
      collided[i] = state.departed_against(opposite(i), node.site);
    links.density = density_of<typename State::Lattice>(collided);
    MENISCUS_UNROLL
    for (int i = 1, link = 0; i < At::directions; ++i) {
      if (!At::leads_in(i)) continue;
      const Index source = node.site + node.links[link++].source;
      const int sideways = mirrored_direction(At::dimension, i, 7U & ~(1U << At::axis));
      links.arriving[i] = contains(node.mirrored, i) ? state.population(sideways, source)
                                                     : state.population(i, source);
      links.outflow += collided[opposite(i)] - links.arriving[i];
      links.own_outflow += collided[opposite(i)] - collided[i];
      links.stress += collided[opposite(i)] + collided[i];
    }
    return links;
  }

  /// Also replaces the density by that of the fluid which crosses.
  template <class At>
  MENISCUS_INLINE void give_velocity(Index k, const OpenRule& rule, Crossing<At>& links) const {
    const OpenNode& node = list.records(k);
    const bool starts = memory(k).velocity == SideNodeMemory::unknown;
    const double ramp = rule.gives_velocity ? rule.ramp(control(0).clock) : 1;
    const double speed = At::sign * ramp * rule.velocity[At::axis] * node.links[0].profile;
    links.density = rule.crossing_density(links.density, speed);
    MENISCUS_UNROLL
    for (int i = 1, link = 0; i < At::directions; ++i) {
      if (!At::leads_in(i)) continue;
      double along = 0;
      MENISCUS_UNROLL
      for (int a = 0; a < At::dimension; ++a) {
        if (lattice_velocity(At::dimension, i, a) != 0)
          along += lattice_velocity(At::dimension, i, a) * rule.velocity[a];
      }
      const double given = links.collided[opposite(i)] + At::weight(i) * ramp *
                                                             node.links[link++].profile * along *
                                                             links.density;
      // A jump of the flux would excite the staggered momentum, so the first step makes half of it.
      links.arriving[i] = starts ? (links.arriving[i] + given) / 2 : given;
    }
    memory(k).velocity = -speed;
  }

  template <class At>
  MENISCUS_INLINE void hold_pressure(Index k, const OpenRule& rule, Crossing<At>& links) const {
    const double density = links.density;
    const double per_density = 1 / density;
    const double share = fluid.liquid_share(density);
    // The collision has added the whole force, of which the velocity holds half.
    const double momentum = links.own_outflow + interaction(k).force / 2;
    const double speed = momentum * per_density;
    double& mean_speed = memory(k).velocity;
    if (mean_speed == SideNodeMemory::unknown) mean_speed = speed;

    const double start = rule.start_pressure.at(share);
    const double target = start + rule.ramp(control(0).clock) * (rule.pressure.at(share) - start) +
                          rule.impedance.at(share) * control(0).offset;
    const double stress = links.stress + interaction(k).stress - momentum * speed +
                          fluid.share_of_copy(speed, share) * (links.own_outflow - links.outflow);
    const double wanted = mass_for_pressure(links.outflow, stress - target, density * mean_speed,
                                            rule.sound_speed.at(share));
    const double most = OpenRule::highest_speed * density;
    const double mass = lesser(links.outflow + most, greater(links.outflow - most, wanted));
    const double in_drop = greater(0, share - fluid.liquid_share(fluid.densest_gas));
    mean_speed += (rule.rate + rule.more_rate_in_drops * in_drop) *
                  ((links.outflow - mass) * per_density - mean_speed);

    const double grip = grip_of(interaction(k).force * per_density);
    MENISCUS_UNROLL
    for (int i = 1; i < At::directions; ++i) {
      if (!At::leads_in(i)) continue;
      const double bounced = links.collided[opposite(i)] - At::weight(i) * links.outflow;
      links.arriving[i] += grip * (bounced - links.arriving[i]) + At::weight(i) * mass;
    }
  }

  template <class At, class State>
  MENISCUS_INLINE void complete_at(Index k, const State& state, Tally& tally) const {
    const OpenNode& node = list.records(k);
    const OpenRule& rule = rules(node.side);
    Crossing<At> links = crossing_at<At>(node, state);
    if (rule.gives_velocity || rule.is_priming(fluid.liquid_share(links.density))) {
      give_velocity(k, rule, links);
    } else {
      hold_pressure(k, rule, links);
    }
    const double per_nominal_density = 1 / fluid.nominal_density(links.density);
    double flux = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < At::directions; ++i) {
      if (!At::leads_in(i) || !contains(node.own, i)) continue;
      const auto arriving = static_cast<Real>(links.arriving[i]);
      state.population(i, node.site) = arriving;
      flux += arriving - links.collided[opposite(i)];
    }
    memory(k).flux = flux;
    memory(k).total += flux;
    if (!feedback.is_needed) return;
    if (!rule.gives_velocity) tally.add(At::number, flux);
    tally.add(face_count, flux * per_nominal_density);
  }

  DeviceSpan<const OpenSite*> sites;
  DeviceSpan<Interaction*>
      interaction;  // kept from the end of a step, since a sweep overwrites psi
  DeviceSpan<OpenRule*> rules;
  DeviceSpan<Tally*> total;
  OpenFluid fluid;
  OpenRules::Feedback feedback;
};

}  // namespace meniscus::detail
