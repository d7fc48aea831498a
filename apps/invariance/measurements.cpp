#include "invariance/measurements.hpp"

#include "common/layers.hpp"

namespace meniscus::apps {
namespace {

using namespace math;

/// Returns the mean state of the vapour that is clear of the interface, which is taken to be the
/// nodes whose density is within a margin of the lowest.
NodeState vapour_of(const Job& job, const Simulation& simulation, double margin) {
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
  return {sums[3] / sums[4], scaled({sums[0], sums[1], sums[2]}, 1 / sums[4])};
}

}  // namespace

Problem with_layer(Problem problem, int dimension, const Coordinates& normal,
                   const Vector& velocity) {
  const Properties properties = derive_properties(problem.fluid, problem.scheme);
  // Both layers are thick enough for their two sides not to feel each other.
  const double thickness = 12 * two_phase_of(properties, "a layer").interface_width + 20;
  const Layers layers(normal, 2 * thickness * norm(position_of(normal)));
  layers.make_strip(problem.domain, dimension);
  problem.initial.regions = {{Phase::liquid, layers.slab(thickness), velocity}};
  problem.initial.velocity = velocity;
  return problem;
}

Problem with_drop(Problem problem, int dimension, Index size, double radius,
                  const Vector& velocity) {
  const double middle = static_cast<double>(size) / 2;
  problem.domain.size.assign(dimension, size);
  problem.initial.regions = {
      {Phase::liquid, ball({middle, middle, dimension == 3 ? middle : 0}, radius), velocity}};
  problem.initial.velocity = velocity;
  return problem;
}

Vector relative_velocity(App& app, Simulation& simulation, Index steps) {
  // The weights taper at both ends of the window, which suppresses an oscillation of any period.
  constexpr Index samples = 128;
  const Index window = steps / 3;
  Vector mean{};
  for (Index k = 0; k < samples; ++k) {
    // The irregular spacing keeps the samples from following the passage of the lattice's nodes.
    const double place = (static_cast<double>(k) + random_at({k}, 0)) / samples;
    const Index step = steps - window + std::lround(place * static_cast<double>(window));
    app.progress().count(step - simulation.step(), simulation.fluid_nodes());
    simulation.advance(step - simulation.step());
    const Vector relative = difference(vapour_of(app.job(), simulation, 0.3).velocity,
                                       measure_drop(simulation).velocity);
    const double weight = 1 - std::cos(2 * pi * (static_cast<double>(k) + 0.5) / samples);
    mean = moved(mean, relative, weight / samples);
  }
  return mean;
}

double kelvin_ratio(const App& app, const Simulation& simulation) {
  const Properties& properties = simulation.properties();
  const TwoPhaseProperties& phases = properties.two_phase.value();
  const Coexistence& flat = phases.lattice;
  const double inside =
      properties.pressure(density_near(simulation, measure_drop(simulation).center));
  const double outside = properties.pressure(vapour_of(app.job(), simulation, 0.01).density);
  // Both phases gain the same chemical potential. The liquid is taken to be incompressible, and the
  // vapour to have a constant speed of sound.
  const double potential = (inside - flat.pressure) / flat.liquid_density;
  const double stiffness = phases.vapour_sound_speed * phases.vapour_sound_speed;
  const double kelvin = flat.gas_density * stiffness * std::expm1(potential / stiffness);
  return (outside - flat.pressure) / kelvin;
}

}  // namespace meniscus::apps
