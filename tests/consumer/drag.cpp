#include <iostream>
#include <meniscus/meniscus.hpp>
#include <meniscus/solver/kokkos.hpp>

// A porous layer from x = 64 on slows the fluid down, with the force density -0.002 rho u.
void fill_drag(const meniscus::DeviceFields& now, const meniscus::VectorView& force) {
  const Kokkos::MDRangePolicy<Kokkos::Rank<2>> nodes({0, 0},
                                                     {force.extent_int(0), force.extent_int(1)});
  Kokkos::parallel_for(
      "drag", nodes, KOKKOS_LAMBDA(int x, int y) {
        const double drag = now.origin[0] + x >= 64 ? 0.002 * now.density(x, y, 0) : 0;
        for (int a = 0; a < 2; ++a) force(x, y, 0, a) = -drag * now.velocity(x, y, 0, a);
      });
}

int main(int argc, char** argv) try {
  const meniscus::Runtime runtime(argc, argv);

  meniscus::Problem problem;
  problem.domain.size = {128, 64};
  problem.fluid.reduced_temperature = 0.7;
  problem.initial.regions = {{meniscus::Phase::liquid, meniscus::ball({32, 32}, 20), {0.03, 0}}};
  meniscus::Simulation simulation(problem);

  const meniscus::VectorView force = meniscus::make_force_field(simulation);
  meniscus::call_every(simulation, 10, [&](const meniscus::DeviceFields& now) {
    fill_drag(now, force);
    meniscus::set_force_field(simulation, force);
  });
  simulation.advance(4000);

  const meniscus::Drop drop = meniscus::measure_drop(simulation);
  std::cout << "center " << drop.center[0] << '\n' << "speed " << drop.velocity[0] << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
