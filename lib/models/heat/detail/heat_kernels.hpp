#pragma once

#include <meniscus/models/heat/detail/heat_parameters.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>
#include <vector>

namespace meniscus::detail {

namespace field {
constexpr Field energy{3}, temperature{4}, enthalpy{5};
}

/// Heat extends both stages of the fluid. The first also conducts, and stores the enthalpy that the
/// mass carries. The second moves the energy, and finds the temperature.
inline void declare_heat(Declaration& declaration) {
  constexpr LivesOn around = LivesOn::fluid_and_neighbours;
  constexpr unsigned saved = StoredField::in_checkpoints;
  declaration.fields.insert(declaration.fields.end(),
                            {{field::energy, "energy", Components::one, LivesOn::fluid, saved, 25},
                             {field::temperature, "temperature", Components::one, around,
                              saved | StoredField::in_field_files, 39},
                             {field::enthalpy, "enthalpy", Components::one, around, 0, 53}});
  declaration.reads[0].push_back(field::temperature);
  declaration.reads[1].push_back(field::enthalpy);
  // The energy must move only once. Two steps in one pass would gain nothing, since the cores limit
  // the rate and not the memory.
  declaration.may_repeat_last_stage = declaration.may_work_ahead = false;
}

/// The thermal condition of a wall or an open side. Temperatures are reduced.
struct SurfaceRule {
  /// This is 0 if the surface is not held at a temperature.
  double temperature = 0;
  double heat_flux = 0;
  /// What enters through an open side has this temperature, and the node's density within these
  /// bounds.
  double entering_temperature = 0;
  double least_density = 0, most_density = 1e30;
};

/// All that an engine with heat needs beside its records. It may change between any two steps.
struct HeatRules {
  HeatParameters<double> parameters;
  /// One for each surface; see `WallCrossing::surface`.
  std::vector<SurfaceRule> surfaces;

  bool is_frozen = false;
};

/// The energy that has entered from a surface.
struct HeatTally {
  double last_step = 0, total = 0;
};

/// Sums and extremes over some fluid nodes.
struct HeatSums {
  MENISCUS_INLINE void add(const HeatSums& other) {
    energy += other.energy;
    weighted_pressure += other.weighted_pressure;
    weight += other.weight;
    coldest = lesser(coldest, other.coldest);
    hottest = greater(hottest, other.hottest);
    diffusivity = greater(diffusivity, other.diffusivity);
  }

  double energy = 0;
  /// The weight of a node is 1 / rho^2, so the vapour decides the mean.
  double weighted_pressure = 0, weight = 0;
  double coldest = 1e30, hottest = 0;
  /// The largest ratio of a node's conductivity to its heat capacity.
  double diffusivity = 0;
};

/// What the host may set and read between two steps.
class HeatKernels : public ModelKernels {
 public:
  /// Must be called before `Engine::start` or `Engine::resume`.
  virtual void set_rules(const HeatRules& rules) = 0;
  [[nodiscard]] virtual HeatSums sums() const = 0;
  /// Returns this block's part for each surface.
  [[nodiscard]] virtual std::vector<HeatTally> tallies() const = 0;
  virtual void clear_tallies() = 0;
};

}  // namespace meniscus::detail
