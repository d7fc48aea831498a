// Laplace's law: Table 1 of Huang and Wu, J. Comput. Phys. 327 (2016) 121-139.

#include <algorithm>
#include <numeric>

#include "common/measurements.hpp"
#include "common/study.hpp"

namespace meniscus::apps {
namespace {

struct PublishedRow {
  double tension_factor, surface_tension, gas_density, liquid_density;
};

// The densities are those of the drop whose initial radius is 64.
constexpr std::array<PublishedRow, 4> published_table{{{0.1, 1.5814e-4, 0.043726, 0.24743},
                                                       {0.5, 6.6303e-4, 0.043655, 0.24750},
                                                       {1.0, 1.3038e-3, 0.043566, 0.24758},
                                                       {2.0, 2.6174e-3, 0.043388, 0.24776}}};
constexpr Index published_size = 256;

struct Laplace : Study {
  static constexpr const char* description =
      "The surface tension from the pressure in resting drops. The defaults are Huang and Wu's: "
      "Carnahan-Starling, the original scheme, epsilon 1, tau 1.5.";
  using Study::Study;

  const int& dimension = add_dimension_flag(flags);
  std::optional<Index>& size = flags.add(
      "--size", no_count, "Nodes along each side of the periodic domain (default 256; 64 in 3D)");
  Numbers& radii = flags.add(
      "--radii", Numbers{},
      "Initial radii (default: 1/8, 3/16, 1/4, 5/16 and 3/8 of the size; in 3D the last three)");
  Numbers& factors = flags.add("--tension-factors", Numbers{},
                               "Values of 1 - 6 k1 (default 0.1,0.5,1,2; 1 in 3D)");
  SteadyStateOptions& steady = add_steady_state_flags(flags, drop_search(1e-6));

  [[nodiscard]] double side() const { return static_cast<double>(*size); }

  ExitStatus run() override {
    if (!size) size = dimension == 2 ? published_size : 64;
    if (radii.empty()) {
      for (int k = dimension == 2 ? 2 : 4; k <= 6; ++k) radii.push_back(k * side() / 16);
    }
    if (factors.empty()) factors = dimension == 2 ? Numbers{0.1, 0.5, 1, 2} : Numbers{1};
    const auto [smallest, largest] = std::minmax_element(radii.begin(), radii.end());
    require(*smallest >= 4 && *smallest < *largest && *largest <= side() / 2 - 8,
            "give two or more different --radii, from 4 to 8 less than half of --size, or a larger "
            "--size");
    require(!given.tension.k1 && !given.tension.kelvin_k1,
            "this program varies k1 itself: give --tension-factors in place of --k1");
    app.start("laplace");
    return app.finish({{"dimensions", dimension},
                       {"size", size},
                       {"cases", sweep(factors, &Laplace::run_factor)}});
  }

  Row run_factor(double factor) {
    Problem problem;
    problem.domain.size.assign(dimension, *size);
    problem.fluid.eos = Eos::carnahan_starling;
    problem.fluid.scale = 1;
    // The second factor is the critical temperature that Huang and Wu use.
    problem.fluid.temperature = 0.9 * 0.0943331;
    problem.fluid.tau = 1.5;
    problem.scheme = {Source::original, 1, (1 - factor) / 6};
    problem = given.applied_to(problem);
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    Table drops;
    for (const double radius : radii) {
      app.progress().begin_part((case_number - 1) * radii.size() + drops.size(),
                                factors.size() * radii.size());
      drops.push_back(run_drop(problem, properties, radius));
    }

    const Numbers x = column(drops, "curvature"), y = column(drops, "pressure_jump");
    const Numbers speeds = column(drops, "max_speed");
    // The spheres that fit in memory span too small a range of curvature to fit an intercept. In
    // three dimensions the line is therefore fitted through the origin.
    const double through_origin = std::inner_product(x.begin(), x.end(), y.begin(), 0.0) /
                                  std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
    const Row result{
        {"tension_factor", factor, "g"},
        {"surface_tension", dimension == 2 ? fitted_slope(x, y) : through_origin, ".4e"},
        {"slope", fitted_slope(x, y)},
        {"predicted_surface_tension", two_phase_of(properties).surface_tension},
        {"max_speed", *std::max_element(speeds.begin(), speeds.end()), ".1e"},
        {"drops", drops},
        parameters_of(properties)};
    return result + as_in_table(factor, drops);
  }

  Row run_drop(Problem problem, const Properties& properties, double radius) {
    const Coexistence maxwell = two_phase_of(properties, "a drop").maxwell;
    const Vector center = diagonal_point(side() / 2, dimension);
    // This is Huang and Wu's initial state. It fixes the mass, and with it the final densities.
    problem.initial.state = [=](const Vector& x) {
      const double distance = math::norm(math::difference(x, center)) - radius;
      const double share = (1 - std::tanh(2 * distance / 5)) / 2;
      return NodeState{maxwell.gas_density +
                       share * (maxwell.liquid_density - maxwell.gas_density)};
    };
    Simulation simulation = simulate(problem);
    settle(app, simulation, steady, fmt::format("radius {:g}", radius));

    const Statistics totals = statistics(simulation);
    const double liquid = density_near(simulation, measure_drop(simulation).center);
    const double gas = density_near(simulation, {});
    const double volume = (totals.mass - gas * std::pow(side(), dimension)) / (liquid - gas);
    const double settled = std::pow(volume / math::unit_ball_volume(dimension), 1.0 / dimension);
    return {{"initial_radius", radius},
            {"radius", settled},
            {"curvature", (dimension - 1) / settled},
            {"pressure_jump", properties.pressure(liquid) - properties.pressure(gas)},
            {"gas_density", gas},
            {"liquid_density", liquid},
            {"max_speed", totals.max_speed},
            {"steps", simulation.step()}};
  }

  /// Returns the densities of the drop that Huang and Wu list, and their values if the case is
  /// theirs.
  [[nodiscard]] Row as_in_table(double factor, const Table& drops) const {
    Row cells;
    const auto listed = std::find(radii.begin(), radii.end(), side() / 4);
    if (listed != radii.end()) {
      for (const char* name : {"gas_density", "liquid_density"})
        cells += {{name, column(drops, name)[listed - radii.begin()], ".5g"}};
    }
    if (dimension != 2 || size != published_size || given.epsilon || given.tau || given.gas_tau ||
        given.reduced_temperature)
      return cells;
    for (const PublishedRow& row : published_table) {
      if (row.tension_factor != factor) continue;
      Row published{{"surface_tension", row.surface_tension}};
      if (!cells.empty())
        published += {{"gas_density", row.gas_density}, {"liquid_density", row.liquid_density}};
      cells += {{"published", published, "#.5g"}};
    }
    return cells;
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Laplace>("meniscus-laplace", argc, argv);
}
