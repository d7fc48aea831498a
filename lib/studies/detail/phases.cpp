#include <fmt/format.h>

#include <cmath>
#include <meniscus/problem/names.hpp>
#include <meniscus/studies/detail/phases.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/support/math.hpp>

namespace meniscus::detail::studies {
namespace {

/// The solids decide which phase wets. Only a sample without any is judged by its sides.
std::vector<Wall> deciding_walls(const Problem& sample) {
  std::vector<Wall> walls;
  walls.reserve(sample.solids.size());
  for (const Solid& solid : sample.solids) walls.push_back(solid.wall);
  if (!walls.empty()) return walls;
  for (const Side& side : sample.sides) {
    if (side.wall.contact_angle || side.wall.density) walls.push_back(side.wall);
  }
  if (walls.empty()) walls.push_back(sample.domain.wall);
  return walls;
}

}  // namespace

Phases::Phases(const Problem& sample, std::optional<Phase> given_wetting)
    : properties_(derive_properties(sample.fluid, sample.scheme)) {
  if (sample.fluid.model == FluidModel::immiscible) {
    throw InputError(
        "these curves are measured with the pseudopotential model: give fluid.model = "
        "\"pseudopotential\"");
  }
  if (!properties_.two_phase) {
    throw InputError(
        "these curves need two phases, but the fluid is not below its critical point: give a "
        "fluid.reduced_temperature below 1");
  }
  fluid = *properties_.two_phase;
  const std::vector<Wall> walls = deciding_walls(sample);
  for (const Wall& wall : walls) {
    // The angle of a wall density is not known, so this is only a guess.
    const double own = wall.density ? 2 * liquid_share(*wall.density) - 1
                                    : std::cos(wall.contact_angle.value_or(90) * math::pi / 180);
    cosine += own / static_cast<double>(walls.size());
  }
  wetting = given_wetting.value_or(cosine < -1e-9 ? Phase::gas : Phase::liquid);
  non_wetting = wetting == Phase::liquid ? Phase::gas : Phase::liquid;
}

double Phases::tensile_strength() const {
  constexpr int samples = 200;
  const double spacing = (density(Phase::liquid) - density(Phase::gas)) / samples;
  double least = 0;
  for (int i = 0; i < samples; ++i)
    least = std::min(least, gauge_pressure(density(Phase::gas) + i * spacing));
  return -least;
}

void Phases::check_resolution(Study& study, double hydraulic_radius) const {
  if (hydraulic_radius >= fluid.interface_width) return;
  study.warn(fmt::format(
      "the pores are on average like a slit {:.1f} nodes wide, which is less than two widths of "
      "the interface ({:.1f} nodes each), so the curves are unreliable: refine the sample",
      2 * hydraulic_radius, fluid.interface_width));
}

Json Phases::describe() const {
  return {{"wetting_phase", name_of(wetting, phase_names())},
          {"surface_tension", fluid.surface_tension},
          {"interface_width", fluid.interface_width},
          {"liquid_density", density(Phase::liquid)},
          {"gas_density", density(Phase::gas)},
          {"liquid_viscosity", dynamic_viscosity(Phase::liquid)},
          {"gas_viscosity", dynamic_viscosity(Phase::gas)}};
}

}  // namespace meniscus::detail::studies
