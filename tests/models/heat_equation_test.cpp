// One step of the energy against the formulas of docs/heat-method.md, written out plainly. The
// fluid's derivatives are taken numerically, from nothing but its pressure and its enthalpy.

#include <meniscus/solver/detail/solver.hpp>

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

class PlainHeat {
 public:
  explicit PlainHeat(const Simulation& simulation)
      : fields_(simulation.fields()),
        velocities_(lattice_velocities(simulation)),
        fluid_(heat_properties(simulation.problem())),
        thermal_(Solver::of(simulation).checked().thermal().value()),
        scale_(simulation.properties().fluid.scale.value()),
        capacity_(6 * simulation.properties().critical_temperature),
        dimension_(static_cast<int>(simulation.problem().domain.size.size())) {
    double weights = 0;
    for (std::size_t n = 0; n < fields_.density.size(); ++n)
      psi_.push_back(std::sqrt(2 * (fields_.density[n] / 3 -
                                    fluid_.pressure(fields_.density[n], fields_.temperature[n]))));
    for (std::size_t n = 0; n < psi_.size(); ++n) {
      const double rho = fields_.density[n];
      const Vector slope = gradient(psi_, n);
      const double pressure =
          rho / 3 - psi_[n] * (psi_[n] / 2 + laplacian(psi_, n) / 4) +
          simulation.properties().scheme.epsilon.value() * dot(slope, slope) / 8;
      vapour_pressure_ += pressure / scale_ / (rho * rho);
      weights += 1 / (rho * rho);
    }
    vapour_pressure_ /= weights;
  }

  [[nodiscard]] double energy_of(double rho, double temperature) const {
    return rho * fluid_.enthalpy(rho, temperature) - fluid_.pressure(rho, temperature) / scale_;
  }

  /// `arrived` holds the populations of all nodes after the step.
  [[nodiscard]] double next_energy(std::size_t n, const std::vector<double>& arrived) const {
    double energy = energy_of(fields_.density[n], fields_.temperature[n]);
    const std::size_t count = velocities_.size();
    for (int i = 1; i < static_cast<int>(count); ++i) {
      const std::size_t from = beside(n, opposite(i));
      const double mass = arrived[n * count + i] - arrived[from * count + opposite(i)];
      energy += mass * (carried(n) + carried(from)) / 2 +
                2 * weight(i) * thermal_.conductivity().between(psi_[n], psi_[from]) *
                    (fields_.temperature[from] - fields_.temperature[n]);
    }
    return energy;
  }

 private:
  [[nodiscard]] double weight(int i) const { return 3 * lattice_weight(dimension_, i); }
  [[nodiscard]] std::size_t beside(std::size_t n, int i) const {
    Coordinates x = fields_.node(n);
    for (int a = 0; a < 3; ++a)
      x[a] = (x[a] + velocities_[i][a] + fields_.size[a]) % fields_.size[a];
    return fields_.index(x[0], x[1], x[2]);
  }
  [[nodiscard]] Vector gradient(const std::vector<double>& field, std::size_t n) const {
    Vector sum{};
    for (int i = 1; i < direction_count(dimension_); ++i)
      sum = moved(sum, position_of(velocities_[i]), weight(i) * field[beside(n, i)]);
    return sum;
  }
  [[nodiscard]] double laplacian(const std::vector<double>& field, std::size_t n) const {
    double sum = 0;
    for (int i = 1; i < direction_count(dimension_); ++i)
      sum += 2 * weight(i) * (field[beside(n, i)] - field[n]);
    return sum;
  }
  [[nodiscard]] double carried(std::size_t n) const {
    const auto h = [&](double factor) {
      const double rho = factor * fields_.density[n];
      return (energy_of(rho, fields_.temperature[n]) + vapour_pressure_) / rho;
    };
    constexpr double d = 3e-4;
    const double h1 = (h(1 + d) - h(1 - d)) / (2 * d);
    const double h2 = (h(1 + d) - 2 * h(1) + h(1 - d)) / (d * d);
    const Vector slope = scaled(gradient(psi_, n), 2 / psi_[n]);
    return h(1) - h1 * laplacian(psi_, n) / (3 * psi_[n]) - (h1 + h2) * dot(slope, slope) / 6 -
           dot(fields_.velocity[n],
               moved(scaled(slope, h1), gradient(fields_.temperature, n), capacity_)) /
               2;
  }

  Fields fields_;
  std::vector<Coordinates> velocities_;
  HeatProperties fluid_;
  ThermalModel thermal_;
  double scale_, capacity_;
  int dimension_;
  std::vector<double> psi_;
  double vapour_pressure_ = 0;
};

TEST(HeatEquation, AStepFollowsTheFormulasForEveryFluid) {
  for (const Eos eos : {Eos::van_der_waals, Eos::carnahan_starling, Eos::peng_robinson,
                        Eos::redlich_kwong, Eos::redlich_kwong_soave}) {
    for (const std::vector<Index>& size : {std::vector<Index>{31, 27}, {19, 17, 15}}) {
      Problem problem = two_phase(size);
      problem.fluid = {eos, 0.85, {}, 0.8};
      problem.scheme = {};
      problem.initial.regions = {{Phase::liquid, ball({9.2, 8.4}, 7), {0.03, -0.02}}};
      problem.force.gravity = {1e-4, 2e-4};
      Simulation simulation(heated(problem));
      const PlainHeat plain(simulation);
      simulation.advance(1);
      const Fields after = simulation.fields();
      const std::vector<double> arrived = all_populations(simulation);
      double error = 0;
      for (std::size_t n = 0; n < after.density.size(); ++n) {
        error = std::max(error, std::abs(plain.energy_of(after.density[n], after.temperature[n]) -
                                         plain.next_energy(n, arrived)) /
                                    after.density[n]);
      }
      // The kernel takes the cohesion as linear in the temperature, in the small terms alone.
      EXPECT_LT(error, 1e-7) << static_cast<int>(eos) << ' ' << size.size();
    }
  }
}

}  // namespace
}  // namespace meniscus::test
