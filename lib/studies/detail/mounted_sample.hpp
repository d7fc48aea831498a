#pragma once

#include <algorithm>
#include <meniscus/studies/detail/pore_space.hpp>
#include <meniscus/studies/detail/porous_plate.hpp>

namespace meniscus::detail::studies {

struct Reading {
  /// The liquid's share of the pores that the reservoir reaches.
  double saturation;
  /// Above saturation, at the vapour's end of the cell.
  double gas_pressure;
  /// Whether each end of the cell still holds its own phase.
  bool is_sealed;
};

/// The simulation of a study's sample in a `PorousPlateCell`, and what can be read from it.
class MountedSample {
 public:
  /// Throws InputError if no path leads from the reservoir to the plate.
  MountedSample(Study& study, const Phases& phases, Index hole_width, double gauge_pressure)
      : cell(study.sample, study.axis, phases, hole_width, gauge_pressure),
        simulation(study.start_and_warn(cell.problem)),
        study_(study),
        phases_(phases),
        space_(simulation) {
    const NodeSet pores = fluid_nodes(simulation);
    accessible_ = space_.crossing_part(pores, study.axis);
    for (Index i = 0; i < space_.grid.nodes(); ++i) {
      const Index layer = space_.grid.node_numbered(i).at(study.axis);
      if (layer >= cell.first_layer && layer < cell.end_layer) {
        ++sample_volume_;
        if (pores[i]) ++pore_volume_;
      } else {
        accessible_[i] = false;
      }
    }
    accessible_volume_ = count_of(accessible_);
    if (accessible_volume_ == 0) throw InputError(study.no_path_text(false));
    if (pore_volume_ == sample_volume_ && !space_.has_walls())
      throw InputError("nothing holds a meniscus, since the case has no solid or wall: add one");
    radius = space_.hydraulic_radius(accessible_, pores);
    phases.check_resolution(study, radius);
  }

  /// Estimates the steps in which the pressure "surface tension over hydraulic radius" would push
  /// one pore volume through the plate and the sample, which is taken as slits of that radius.
  [[nodiscard]] double capillary_time() const {
    const auto length = static_cast<double>(cell.end_layer - cell.first_layer);
    const double porosity = accessible_volume_ / sample_volume_;
    const double friction =
        std::max(phases_.dynamic_viscosity(Phase::liquid), phases_.dynamic_viscosity(Phase::gas)) *
            3 * length / (porosity * radius * radius) +
        phases_.dynamic_viscosity(phases_.wetting) * cell.plate_resistance;
    return porosity * length * friction * radius / phases_.fluid.surface_tension;
  }

  [[nodiscard]] Reading read() const {
    const Fields fields = simulation.fields();
    double liquid = 0, gas_pressure = 0, gas_nodes = 0, strays = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.is_solid(i)) continue;
      const Coordinates node = fields.node(i);
      const double share = phases_.liquid_share(fields.density[i]);
      if (accessible_[space_.grid.number_of(node)]) liquid += share;
      if (node.at(study_.axis) == cell.liquid_layer && share < 0.5) ++strays;
      if (node.at(study_.axis) != cell.gas_layer) continue;
      if (share > 0.5) ++strays;
      gas_pressure += phases_.gauge_pressure(fields.density[i]);
      ++gas_nodes;
    }
    study_.ranks.add_up({&liquid, &gas_pressure, &gas_nodes, &strays});
    return {liquid / accessible_volume_, gas_pressure / gas_nodes, strays == 0};
  }

  /// Returns the summary's members that describe the sample and the cell.
  [[nodiscard]] Json describe() const {
    return {{"porosity", pore_volume_ / sample_volume_},
            {"accessible_porosity", accessible_volume_ / sample_volume_},
            {"first_sample_layer", cell.first_layer},
            {"plate_hole_width", cell.hole_width},
            {"capillary_time", capillary_time()}};
  }

  const PorousPlateCell cell;
  Simulation simulation;
  /// The hydraulic radius of the accessible pores.
  double radius = 0;

 private:
  const Study& study_;
  const Phases& phases_;
  PoreSpace space_;
  /// The sample's pores that are connected to the reservoir.
  NodeSet accessible_;
  double sample_volume_ = 0, pore_volume_ = 0, accessible_volume_ = 0;
};

}  // namespace meniscus::detail::studies
