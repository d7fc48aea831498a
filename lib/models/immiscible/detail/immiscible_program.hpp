#pragma once

#include <meniscus/boundary/detail/kinds/bounce_back.hpp>
#include <meniscus/boundary/detail/kinds/periodic.hpp>
#include <meniscus/boundary/detail/kinds/surface_load.hpp>
#include <meniscus/boundary/detail/kinds/symmetry.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <meniscus/models/immiscible/detail/rules/blocked_links.hpp>
#include <meniscus/models/immiscible/detail/rules/curved_walls.hpp>
#include <meniscus/models/immiscible/detail/rules/mixture_sides.hpp>
#include <meniscus/models/immiscible/detail/rules/mixture_state.hpp>
#include <meniscus/models/immiscible/detail/rules/wall_level.hpp>

namespace meniscus::detail {

/// The first stage.
template <class Real>
struct MixtureCollision {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    nodes.template for_each<CollideMixture<Real>>(c);
    if constexpr (Nodes::are_rows) {
      if (nodes.task.part == Part::inside) return;  // which has no node at a boundary
    }
    nodes.for_each_record(typename BlockedLinks::Rule<Real>::NoteSent{}, blocked->list, *blocked);
  }

  MixtureConstants<Real> c;
  const BlockedLinks::Rule<Real>* blocked;
};

/// The second stage.
template <class Real>
struct FractionUpdate {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    if (nodes.state.has_stepped()) return nodes.template for_each<CarryFraction<Real>>(c);
    nodes.template for_each<FindLevel<Real>>();
  }

  MixtureConstants<Real> c;
};

/// What `SurfaceLoad` asks of two fluids.
template <class Real>
struct MixtureAtWalls {
  /// Beside the momentum, a link gives the wall the stress sigma |grad H| (1 - n n) of an
  /// interface.
  template <class State>
  MENISCUS_INLINE void add_load(const State& state, const WallLink& link, double exchanged,
                                Array<double, 3>& force) const {
    using Lattice = typename State::Lattice;
    constexpr int dimension = Lattice::dimension;
    link.push<dimension>(
        exchanged * c.density_at(state.neighbour(field::earlier_fraction, 0, link.site)), force);
    if (!link.ends_in_solid) return;
    const auto levels = values_around<OneLane<Real>>(state, field::level, link.site);
    const auto shape =
        Interface<Real, OneLane<Real>>::template shape_of<Lattice>(levels, c.per_slope);
    const double stretch = std::cosh(0.5 * (levels[0] + levels[opposite(link.from_wall)]));
    const double pull = 3 * lattice_weight(dimension, link.from_wall) * c.surface_tension *
                        shape.steepness / (stretch * stretch);
    double along = 0;
    for (int a = 0; a < dimension; ++a)
      along += lattice_velocity(dimension, link.from_wall, a) * shape.normal[a];
    for (int a = 0; a < dimension; ++a)
      force[a] += pull * (lattice_velocity(dimension, link.from_wall, a) - along * shape.normal[a]);
  }

  MixtureConstants<Real> c;
};

/// Puts the stages and rules of two fluids into a `Program`, and keeps their constants.
template <class Program>
class ImmiscibleProgram final : public ImmiscibleKernels {
 public:
  using Real = typename Program::State::Real;

  ImmiscibleProgram(Program& program, const BoundaryKinds& kinds, RuleSetup& setup)
      : passes_(program.passes) {
    program.set_stage(0, collision_);
    program.set_stage(1, update_);
    program.set_flow(flow_);
    state_ = &program.template add_rule<MixtureState<Real>>(setup);
    program.template add_rule<Periodic::Rule>(one_of_type<Periodic>(kinds), setup);
    program.template add_rule<Symmetry::Rule>(one_of_type<Symmetry>(kinds), setup);
    program.template add_rule<BounceBack::Rule>(one_of_type<BounceBack>(kinds), setup);
    sides_ = &program.template add_rule<MixtureSides::Rule<Real>>(one_of_type<MixtureSides>(kinds),
                                                                  setup);
    collision_.blocked = &program.template add_rule<BlockedLinks::Rule<Real>>(
        one_of_type<BlockedLinks>(kinds), setup);
    walls_ =
        &program.template add_rule<CurvedWalls<Real>>(one_of_type<InterpolatedWall>(kinds), setup);
    wetting_ = &program.template add_rule<WallLevel::Rule>(one_of_type<WallLevel>(kinds), setup);
    const Walls fluid{};
    loads_ = &program.template add_rule<SurfaceLoad::Rule<Walls>>(one_of_type<SurfaceLoad>(kinds),
                                                                  setup, fluid);
  }

  void set_constants(const MixtureConstants<double>& constants) override {
    collision_.c = update_.c = flow_.c = constants.in_precision<Real>();
    state_->c = sides_->c = walls_->c = loads_->fluid.c = flow_.c;
    wetting_->slope = constants.slope;
  }
  void set_sides(const std::vector<MixtureSide>& sides) override {
    copy_to_device(sides_->sides, sides.data());
  }
  [[nodiscard]] MixtureSums sums() const override { return state_->sums(passes_); }
  [[nodiscard]] SideMemory read_side_memory() const override { return sides_->read_memory(); }
  void write_side_memory(const SideMemory& memory) override { sides_->write_memory(memory); }
  void add_loads(std::vector<Load>& loads) const override { loads_->add_loads(passes_, loads); }

 private:
  using Walls = MixtureAtWalls<Real>;

  typename Program::Passes passes_;
  MixtureCollision<Real> collision_{};
  FractionUpdate<Real> update_{};
  FlowOfMixture<Real> flow_{};
  MixtureState<Real>* state_;
  MixtureSides::Rule<Real>* sides_;
  CurvedWalls<Real>* walls_;
  WallLevel::Rule* wetting_;
  SurfaceLoad::Rule<Walls>* loads_;
};

}  // namespace meniscus::detail
