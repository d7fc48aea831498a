#pragma once

#include <meniscus/boundary/detail/kinds/bounce_back.hpp>
#include <meniscus/boundary/detail/kinds/closed_gap.hpp>
#include <meniscus/boundary/detail/kinds/interpolated_wall.hpp>
#include <meniscus/boundary/detail/kinds/periodic.hpp>
#include <meniscus/boundary/detail/kinds/surface_load.hpp>
#include <meniscus/boundary/detail/kinds/symmetry.hpp>
#include <meniscus/collision/detail/equilibrium.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_side.hpp>
#include <meniscus/models/pseudopotential/detail/walls/contact_angle.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wall_density.hpp>

namespace meniscus::detail {

/// What the rules of lib/boundary ask of this fluid.
template <class RealType>
struct FluidAtWalls {
  using Real = RealType;

  template <class State>
  MENISCUS_INLINE void update_node(const State& state, Index site, Real density) const {
    if (!sets_psi) return;
    const Real psi = law.template at<OneLane<Real>>(density, law.has_table());
    state.neighbour(field::psi, 0, site) = psi;
    report_if_diverged(state, site, psi);
  }
  template <class State>
  MENISCUS_INLINE void update_node(const State& state, Index site) const {
    if (sets_psi) update_node(state, site, density_at<OneLane<Real>>(state, site));
  }

  /// The factor is s = min(1, psi(x) / psi(x + e_i))^2, which is Meniscus's own. Without it, liquid
  /// near a dry wall would drain the node between them.
  template <class Nodes>
  MENISCUS_INLINE static Real scaled_flux(Real k, const Nodes& nodes, Index x, int direction) {
    const Real psi = nodes.neighbour(field::psi, 0, x);
    const Real ratio = psi / greater(psi, nodes.neighbour(field::psi, direction, x));  // no branch
    return k * ratio * ratio;
  }

  /// A solid site also feels the reaction to the interaction force, which holds most of the
  /// pressure of a liquid, and the pull of an interface.
  template <class State>
  MENISCUS_INLINE void add_load(const State& state, const WallLink& link, double exchanged,
                                Array<double, 3>& force) const {
    constexpr int dimension = State::Lattice::dimension;
    if (link.ends_in_solid) {
      exchanged -= 3 * lattice_weight(dimension, link.from_wall) *
                   state.neighbour(field::psi, 0, link.site) *
                   state.neighbour(field::psi, opposite(link.from_wall), link.site);
    }
    link.push<dimension>(exchanged, force);
  }

  PsiLaw<Real> law;
  /// False if another model sets the pseudopotential.
  bool sets_psi;
};

/// Builds the populations of a new state. Until then, a node's density and velocity lie in its
/// first populations.
template <class Real>
struct FluidStart : BoundaryRule {
  struct FindInitialPsi {
    static constexpr const char* label = "meniscus::pseudopotential::initial_psi";
  };
  struct MakePopulations {
    static constexpr const char* label = "meniscus::pseudopotential::initial_populations";
  };

  explicit FluidStart(const PsiLaw<Real>& of_fluid) : law(of_fluid) {}

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    const Index sites = passes.state.layout.sites;
    if (moment == Moment::start_values) passes.run(FindInitialPsi{}, sites, *this);
    if (moment == Moment::start_populations) passes.run(MakePopulations{}, sites, *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(FindInitialPsi /*pass*/, Index site, const State& state) const {
    if (!state.is_fluid_node(site)) return;
    state.neighbour(field::psi, 0, site) =
        law.template at<OneLane<Real>>(state.population(0, site), law.has_table());
  }

  template <class State>
  MENISCUS_INLINE void apply(MakePopulations /*pass*/, Index site, const State& state) const {
    using Lattice = typename State::Lattice;
    if (!state.is_fluid_node(site)) return;
    const Real density = state.population(0, site);
    NodeVector<Lattice, Real> u;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) u[a] = state.population(1 + a, site);
    const auto force = total_force(c, surroundings_at<OneLane<Real>>(c, state, site), density);
    const auto f = initial_populations<Real, Lattice>(density, u, force);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) state.population(i, site) = f[i];
  }

  PsiLaw<Real> law;
  NodeParameters<Real> c{};
};

/// Puts the fluid's stages and rules into a `Program`, and keeps their constants.
template <class Program>
class FluidProgram final : public PseudopotentialKernels {
 public:
  using Real = typename Program::State::Real;

  FluidProgram(Program& program, const BoundaryKinds& kinds, RuleSetup& setup,
               const SquaredPseudopotential& squared_psi, bool sets_psi)
      : passes_(program.passes), update_{{squared_psi, setup.arrays}} {
    program.set_stage(0, collision_);
    program.set_stage(1, update_);
    program.set_flow(flow_);
    const Walls walls{update_.law, sets_psi};
    program.template add_rule<Periodic::Rule>(one_of_type<Periodic>(kinds), setup);
    program.template add_rule<Symmetry::Rule>(one_of_type<Symmetry>(kinds), setup);
    program.template add_rule<BounceBack::Rule>(one_of_type<BounceBack>(kinds), setup);
    sides_ = &program.template add_rule<OpenSide::Rule<Real>>(one_of_type<OpenSide>(kinds), setup);
    program.template add_rule<ClosedGap::Rule<Walls>>(one_of_type<ClosedGap>(kinds), setup, walls);
    program.template add_rule<InterpolatedWall::Rule<Walls>>(one_of_type<InterpolatedWall>(kinds),
                                                             setup, walls);
    wetting_ = &program.template add_rule<ContactAngle::Rule<Real>>(
        one_of_type<ContactAngle>(kinds), setup);
    program.template add_rule<WallDensity::Rule>(one_of_type<WallDensity>(kinds), setup);
    loads_ = &program.template add_rule<SurfaceLoad::Rule<Walls>>(one_of_type<SurfaceLoad>(kinds),
                                                                  setup, walls);
    start_ = &program.template add_rule<FluidStart<Real>>(update_.law);
  }

  [[nodiscard]] const Collision<Real>& collision() const { return collision_; }

  void set_physics(const NodePhysics& physics) override {
    collision_.c = flow_.c = start_->c = NodeParameters<Real>(physics);
  }
  void set_open_rules(const OpenRules& rules) override { sides_->set_open_rules(rules); }
  void set_wetting_range(const WettingRange& range) override { wetting_->range = range; }
  [[nodiscard]] SideMemory read_side_memory() const override { return sides_->read_memory(); }
  void write_side_memory(const SideMemory& memory) override { sides_->write_memory(memory); }
  void add_loads(std::vector<Load>& loads) const override { loads_->add_loads(passes_, loads); }

 private:
  using Walls = FluidAtWalls<Real>;

  typename Program::Passes passes_;
  Collision<Real> collision_{};
  PsiUpdate<Real> update_;
  FlowOfFluid<Real> flow_{};
  OpenSide::Rule<Real>* sides_;
  ContactAngle::Rule<Real>* wetting_;
  SurfaceLoad::Rule<Walls>* loads_;
  FluidStart<Real>* start_;
};

}  // namespace meniscus::detail
