#pragma once

#include <utility>

#include "boiling/vapour_tracker.hpp"
#include "common/measurements.hpp"
#include "common/study.hpp"

namespace meniscus::apps {

/// The mean of some samples, and its standard error if they are independent.
struct Mean {
  explicit Mean(const Numbers& samples) : value(mean(samples)) {
    const auto count = static_cast<double>(samples.size());
    for (const double sample : samples) error += (sample - value) * (sample - value);
    error = std::sqrt(error / (count * (count - 1)));
  }

  double value, error = 0;
};

/// A run of a pool, with its vapour and its energy followed.
struct PoolRun {
  /// The steps between two looks at the vapour.
  static constexpr Index interval = 100;
  static constexpr const char* top_name = "top";

  PoolRun(Study& study, const Problem& problem)
      : app(study.app), simulation(study.simulate(problem)) {}

  /// Takes the steps to the next look, and returns the heat that the floor gave in them.
  double look(const std::string& note, std::optional<double> done = std::nullopt) {
    advance(app, simulation, interval, note, done);
    vapour.observe();
    const double before = std::exchange(floor_heat, 0);
    for (const HeatFlow& flow : heat_flows(simulation))
      floor_heat += flow.name == top_name ? 0 : flow.heat_in;
    return floor_heat - before;
  }

  /// Writes the history and the present fields, and returns the cells that every case has. The
  /// energy's error is its change less what has entered, as a share of the floor's heat.
  Row record(const Table& history, const std::string& picture, std::size_t number) {
    const std::string table = app.write_csv(fmt::format("history_{}.csv", number), history);
    const std::string fields = fmt::format("{}_{}.hdf", picture, number);
    write_fields(simulation, app.result(fields), {true, true});
    // Some warnings arise only in the course of a run.
    for (const std::string& warning : simulation.warnings()) app.warn(warning);
    double excess = statistics(simulation).energy - first_energy;
    for (const HeatFlow& flow : heat_flows(simulation)) excess -= flow.heat_in;
    return {{"energy_error", excess / floor_heat, ".0e"},
            {"table", table},
            {"fields", fields},
            parameters_of(simulation)};
  }

  App& app;
  Simulation simulation;
  VapourTracker vapour{simulation};
  double first_energy = statistics(simulation).energy;
  /// All the heat that the floor has given.
  double floor_heat = 0;
};

/// The pool that both commands heat from below, with its flags and its scales.
struct Pool : Study {
  Pool(App& of_program, double liquid_diffusivity)
      : Study(of_program), heat{6, liquid_diffusivity, 0.06} {
    flags.option("--liquid-diffusivity", heat.liquid_diffusivity, "Of heat in the liquid");
    flags.option("--gas-diffusivity", heat.gas_diffusivity, "Of heat in the vapour");
  }

  Heat heat;
  double& contact_angle = flags.add("--contact-angle", 45.0, "Of the floor, in degrees");
  /// Gravity on the lattice is so strong that the full weight of a pool would exceed its saturation
  /// pressure. A reference density leaves the liquid this share of it, and keeps the buoyancy.
  double& weight_share = flags.add("--weight-share", 0.25,
                                   "The share of its weight that the liquid keeps", between(0, 1));

  [[nodiscard]] Problem liquid() const {
    Problem problem;
    problem.domain.size = {16, 16};
    problem.fluid.eos = Eos::peng_robinson;
    problem.fluid.reduced_temperature = 0.9;
    problem.fluid.scale = 1;
    problem.fluid.tau = 0.7;
    problem.scheme.source = Source::improved;
    problem.scheme.kelvin_k1 = true;
    problem.heat = heat;
    problem.initial.fill = Phase::liquid;
    return given.applied_to(problem);
  }

  /// Returns the pool between two symmetry sides, on an adiabatic floor. Its top is open to more
  /// liquid at the saturation pressure. The width and the height are in capillary lengths.
  [[nodiscard]] Problem pool(double gravity, double width, double height) const {
    const double length = capillary_length(gravity);
    Problem problem = liquid();
    problem.domain.size = {std::llround(width * length), std::llround(height * length)};
    problem.domain.periodic = {false, false, false};
    problem.domain.wall.contact_angle = contact_angle;
    problem.force.gravity = {0, -gravity};
    const Coexistence saturated = phases().lattice;
    const double excess = weight_share * (saturated.liquid_density - saturated.gas_density);
    problem.force.reference_density = saturated.liquid_density - excess;
    Side top{SidePlace::y_max, SideType::pressure};
    top.gauge_pressure = 0;
    top.name = PoolRun::top_name;
    problem.sides = {
        {SidePlace::x_min, SideType::symmetry}, {SidePlace::x_max, SideType::symmetry}, top};
    return problem;
  }

  /// Returns the floor at a temperature, or the patch of it that lies within a shape.
  [[nodiscard]] Side hot_floor(double superheat, const std::optional<Shape>& patch = {}) const {
    Side floor{SidePlace::y_min};
    floor.wall.reduced_temperature = liquid().fluid.reduced_temperature.value() + superheat;
    floor.shape = patch;
    return floor;
  }

  [[nodiscard]] TwoPhaseProperties phases() const {
    return two_phase_of(derive_properties(liquid().fluid, liquid().scheme), "boiling");
  }

  [[nodiscard]] double capillary_length(double gravity) const {
    const TwoPhaseProperties fluid = phases();
    return std::sqrt(fluid.surface_tension /
                     (gravity * (fluid.lattice.liquid_density - fluid.lattice.gas_density)));
  }

  void require_resolved(double gravity, const std::string& flag) const {
    const double strongest = std::pow(capillary_length(1) / (2.5 * phases().interface_width), 2);
    require(gravity > 0 && gravity <= strongest,
            "{} has {:g}: give a gravity above 0 and up to {:.2g}, beyond which the bubbles are "
            "hardly wider than their interface",
            flag, gravity, 0.95 * strongest);
  }

  /// Returns the superheat, over Tc, beyond which the liquid cannot exist at the top's pressure.
  [[nodiscard]] double superheat_limit() const {
    const HeatProperties fluid = heat_properties(liquid());
    const double pressure = phases().lattice.pressure;
    const double saturation = liquid().fluid.reduced_temperature.value();
    double low = saturation, high = 1;
    while (high - low > 1e-6) {
      const double middle = (low + high) / 2;
      (fluid.density(Phase::liquid, pressure, middle) ? low : high) = middle;
    }
    return low - saturation;
  }
};

}  // namespace meniscus::apps
