#pragma once

#include <meniscus/models/heat/detail/heat_walls.hpp>
#include <vector>

namespace meniscus::detail {

/// The fluid's first stage, with heat.
template <class Real>
struct HeatedCollision {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    if (walls.mode != HeatMode::transport) return collision(nodes);
    if constexpr (Nodes::are_rows && !Nodes::State::Sites::is_sparse) {
      if (collide_by_first_of<CollideAndConduct<Real, Form::paper>,
                              CollideAndConduct<Real, Form::invariant>>(nodes, collision.c,
                                                                        walls.c))
        return;
    }
    // Within the collision, this would take registers that a GPU cannot spare.
    collision(nodes);
    nodes.template for_each<Conduct<Real>>(collision.c, walls.c);
  }

  const Collision<Real>& collision;
  const HeatWalls<Real>& walls;
};

/// This takes the place of the fluid's second stage.
template <class Real>
struct ThermalUpdate {
  template <class Nodes>
  void operator()(const Nodes& nodes) const {
    const HeatMode mode = walls.mode_in(nodes.state);
    if constexpr (Nodes::are_rows) nodes.template for_each<MoveEnergy>(mode);
    nodes.template for_each<FindThermalState<Real, !Nodes::are_rows>>(walls.c, mode);
    nodes.for_each_record(typename HeatWalls<Real>::FinishNodes{walls.row_nodes.records},
                          walls.row_nodes, walls);
  }

  const HeatWalls<Real>& walls;
};

/// Each item sums some sites in a fixed order, so the result does not depend on the threads.
template <class State>
struct SumHeat {
  using Real = typename State::Real;
  static constexpr Index sites_in_item = 256;
  /// On a GPU, so many items take turns along their sites, and so read neighbouring memory.
  static constexpr Index interleaved = runs_on_host ? 1 : 32;

  static Index items_for(Index sites) {
    return (sites / (interleaved * sites_in_item) + 1) * interleaved;
  }

  MENISCUS_INLINE void operator()(Index item) const {
    HeatSums sum;
    Index site = item / interleaved * interleaved * sites_in_item + item % interleaved;
    for (Index n = 0; n < sites_in_item && site < state.layout.sites; ++n, site += interleaved) {
      if (!state.is_fluid_node(site)) continue;
      const Real density = density_at<OneLane<Real>>(state, site);
      const auto psi = values_around<OneLane<Real>>(state, field::psi, site);
      const double weight = 1 / (density * density);
      const double temperature = state.neighbour(field::temperature, 0, site);
      sum.add({state.value(field::energy, site),
               weight * normal_pressure<Real, typename State::Lattice>(c, density, psi), weight,
               temperature, temperature,
               c.conductivity.between(psi[0], psi[0]) / heat_capacity(c, density)});
    }
    sums(item) = sum;
  }

  State state;
  HeatParameters<Real> c;
  DeviceSpan<HeatSums*> sums;
};

/// Adds heat to a `Program` that has the fluid.
template <class Program>
class HeatProgram final : public HeatKernels {
 public:
  using State = typename Program::State;
  using Real = typename State::Real;

  HeatProgram(Program& program, const BoundaryKinds& kinds, RuleSetup& setup,
              const Collision<Real>& of_fluid)
      : state_(program.passes.state),
        walls_(program.template add_rule<HeatWalls<Real>>(one_of_type<HeatSurfaces>(kinds).found(),
                                                          setup)),
        collision_{of_fluid, walls_},
        update_{walls_},
        sums_(setup.zeros<HeatSums>("heat_sums", SumHeat<State>::items_for(setup.layout.sites))) {
    program.set_stage(0, collision_);
    program.set_stage(1, update_);
  }

  void set_rules(const HeatRules& rules) override {
    walls_.c = rules.parameters.converted<Real>();
    walls_.mode = rules.is_frozen ? HeatMode::from_temperature : HeatMode::transport;
    copy_to_device(walls_.surfaces, rules.surfaces.data());
  }

  [[nodiscard]] HeatSums sums() const override {
    Program::Launch::for_each("meniscus::heat::sum", length_of(sums_),
                              SumHeat<State>{state_, walls_.c, sums_}, 8);
    HeatSums total;
    for (const HeatSums& part : to_host(sums_)) total.add(part);
    return total;
  }

  [[nodiscard]] std::vector<HeatTally> tallies() const override {
    std::vector<HeatTally> of_surfaces(walls_.surfaces.size());
    const std::vector<HeatSource> sources = to_host(walls_.sources);
    const std::vector<HeatTally> of_sources = to_host(walls_.tallies);
    for (std::size_t j = 0; j < sources.size(); ++j) {
      of_surfaces[sources[j].surface].last_step += of_sources[j].last_step;
      of_surfaces[sources[j].surface].total += of_sources[j].total;
    }
    return of_surfaces;
  }
  void clear_tallies() override {
    const std::vector<HeatTally> zeros(walls_.tallies.size());
    copy_to_device(walls_.tallies, zeros.data());
  }

 private:
  const State& state_;
  HeatWalls<Real>& walls_;
  HeatedCollision<Real> collision_;
  ThermalUpdate<Real> update_;
  DeviceSpan<HeatSums*> sums_;
};

}  // namespace meniscus::detail
