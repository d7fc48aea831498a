#include "mounted_sample.hpp"

namespace meniscus::apps {

MountedSample::MountedSample(Study& study, const Phases& phases, Index hole_width,
                             double gauge_pressure)
    : job_(study.app().job()),
      phases_(phases),
      axis_(study.axis()),
      hole_width_(hole_width),
      cell_(study.sample(), axis_, phases, hole_width, gauge_pressure),
      simulation_(study.app().simulate(cell_.problem, study.input().execution)),
      grid_(cell_.problem, wall_links(simulation_).closed) {
  const NodeSet pores = grid_.gather(job_, simulation_.fields(), [](double) { return true; });
  accessible_ = grid_.crossing_part(pores, axis_);
  for (std::size_t i = 0; i < pores.size(); ++i) {
    const Index layer = grid_.node(i).at(axis_);
    if (layer >= cell_.first_layer && layer < cell_.end_layer) {
      ++sample_volume_;
      if (pores[i]) ++pore_volume_;
    } else {
      accessible_[i] = false;
    }
  }
  accessible_volume_ = static_cast<double>(count_of(accessible_));
  if (accessible_volume_ == 0) throw InputError(study.no_path_text(false));
  if (pore_volume_ == sample_volume_ && !grid_.has_walls())
    throw InputError("nothing holds a meniscus, since the case has no solid or wall: add one");
  radius_ = grid_.hydraulic_radius(accessible_, pores);
  phases.check_resolution(study.app(), radius_);
}

/// The sample's permeability is taken as that of slits of its hydraulic radius.
double MountedSample::capillary_time() const {
  const auto length = static_cast<double>(cell_.end_layer - cell_.first_layer);
  const double porosity = accessible_volume_ / sample_volume_;
  const double friction =
      std::max(phases_.dynamic_viscosity(Phase::liquid), phases_.dynamic_viscosity(Phase::gas)) *
          3 * length / (porosity * radius_ * radius_) +
      phases_.dynamic_viscosity(phases_.wetting()) * cell_.plate_resistance;
  return porosity * length * friction * radius_ / phases_.surface_tension();
}

Reading MountedSample::read() const {
  const Fields fields = simulation_.fields();
  double liquid = 0, gas_pressure = 0, gas_nodes = 0, strays = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (fields.is_solid(i)) continue;
    const Coordinates node = fields.node(i);
    const double share = phases_.liquid_share(fields.density[i]);
    if (accessible_[grid_.index(node)]) liquid += share;
    if (node.at(axis_) == cell_.liquid_layer && share < 0.5) ++strays;
    if (node.at(axis_) != cell_.gas_layer) continue;
    if (share > 0.5) ++strays;
    gas_pressure += phases_.gauge_pressure(fields.density[i]);
    ++gas_nodes;
  }
  const std::vector<double> sums = job_.sum({liquid, gas_pressure, gas_nodes, strays});
  return {sums[0] / accessible_volume_, sums[1] / sums[2], sums[3] == 0};
}

Json MountedSample::describe() const {
  return {{"porosity", pore_volume_ / sample_volume_},
          {"accessible_porosity", accessible_volume_ / sample_volume_},
          {"first_sample_layer", cell_.first_layer},
          {"plate_hole_width", hole_width_},
          {"capillary_time", capillary_time()}};
}

}  // namespace meniscus::apps
