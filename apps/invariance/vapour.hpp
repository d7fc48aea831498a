#pragma once

#include <cmath>

#include "common/study.hpp"

// What the vapour does, in which a scheme's lack of Galilean invariance and of isotropy shows.

namespace meniscus::apps {

/// Returns the mean state of the vapour that is clear of the interface, which is taken to be the
/// nodes whose density is within a margin of the lowest.
inline NodeState vapour_of(const Job& job, const Simulation& simulation, double margin) {
  const double limit = (1 + margin) * statistics(simulation).density_min;
  const Fields block = simulation.fields();
  std::vector<double> sums(5);
  for (std::size_t i = 0; i < block.density.size(); ++i) {
    if (block.density[i] > limit) continue;
    for (std::size_t a = 0; a < 3; ++a) sums[a] += block.velocity[i][a];
    sums[3] += block.density[i];
    sums[4] += 1;
  }
  sums = job.sum(sums);
  return {sums[3] / sums[4], math::scaled({sums[0], sums[1], sums[2]}, 1 / sums[4])};
}

/// Runs for so many steps, and returns the velocity of the vapour minus that of the liquid. It is
/// averaged over the last third of the run, because sound rings in a periodic box for long.
inline Vector relative_velocity(App& app, Simulation& simulation, Index steps) {
  using namespace math;
  // The weights taper at both ends of the window, which suppresses an oscillation of any period.
  constexpr Index samples = 128;
  const Index window = steps / 3;
  Vector mean{};
  for (Index k = 0; k < samples; ++k) {
    // The irregular spacing keeps the samples from following the passage of the lattice's nodes.
    const double place = (static_cast<double>(k) + random_at({k}, 0)) / samples;
    const Index step = steps - window + std::lround(place * static_cast<double>(window));
    advance(app, simulation, step - simulation.step(), fmt::format("step {} of {}", step, steps));
    const Vector relative = difference(vapour_of(app.job(), simulation, 0.3).velocity,
                                       measure_drop(simulation).velocity);
    const double weight = 1 - std::cos(2 * pi * (static_cast<double>(k) + 0.5) / samples);
    mean = moved(mean, relative, weight / samples);
  }
  return mean;
}

/// Returns by how much the vapour pressure round a drop at rest exceeds that over a flat interface,
/// as a multiple of what Kelvin's law gives for the pressure inside the drop.
inline double kelvin_ratio(const Job& job, const Simulation& simulation) {
  const Properties& properties = simulation.properties();
  const TwoPhaseProperties& phases = properties.two_phase.value();
  const Coexistence& flat = phases.lattice;
  const double inside =
      properties.pressure(density_near(simulation, measure_drop(simulation).center));
  const double outside = properties.pressure(vapour_of(job, simulation, 0.01).density);
  // Both phases gain the same chemical potential. The liquid is taken to be incompressible, and the
  // vapour to have a constant speed of sound.
  const double potential = (inside - flat.pressure) / flat.liquid_density;
  const double stiffness = phases.vapour_sound_speed * phases.vapour_sound_speed;
  const double kelvin = flat.gas_density * stiffness * std::expm1(potential / stiffness);
  return (outside - flat.pressure) / kelvin;
}

}  // namespace meniscus::apps
