#pragma once

#include <algorithm>

#include "boiling/pool.hpp"

namespace meniscus::apps {

struct Heater : Pool {
  static constexpr const char* description =
      "Bubbles grow on a small heater and leave it. Their diameter is compared with Fritz's law, "
      "by which it goes as gravity to the power of -0.5.";
  explicit Heater(App& of_program) : Pool(of_program, 0.06) {}

  Numbers& gravities =
      flags.add("--gravities", Numbers{2e-5, 2.8e-5, 4e-5, 5.6e-5, 8e-5}, "One run for each");
  double& superheat = flags.add("--superheat", 0.15, "Of the heater above saturation, over Tc");
  Index& heater_width = flags.add("--heater-width", Index{20}, "In nodes, and even");
  Index& bubbles = flags.add("--bubbles", Index{3},
                             "How many to measure in each run, after the first", at_least(2));
  double& width = flags.add("--width", 5.0, "Of the pool, in capillary lengths", at_least(3));
  double& depth = flags.add("--depth", 7.0, "Of the pool, in capillary lengths", at_least(4));
  Index& patience = flags.add("--patience", Index{300000}, "The most steps to wait for a bubble");

  ExitStatus run() override {
    std::sort(gravities.begin(), gravities.end());
    gravities.erase(std::unique(gravities.begin(), gravities.end()), gravities.end());
    for (const double gravity : gravities) require_resolved(gravity, "--gravities");
    require(superheat > superheat_limit(),
            "--superheat is {:g}, at which a smooth heater makes no bubble: give well above {:.3f}",
            superheat, superheat_limit());
    const auto widest = static_cast<Index>(width * capillary_length(gravities.back()) / 2);
    require(heater_width >= 2 && heater_width % 2 == 0 && heater_width <= widest,
            "--heater-width is {}: give an even number from 2 to {}, which is half of the pool",
            heater_width, widest);
    app.start("boiling");
    const Table cases = sweep(gravities, &Heater::run_at);
    return app.finish(
        app.show({{"superheat", superheat},
                  {"heater_width", heater_width},
                  {"diameter_exponent", exponent_of(column(cases, "diameter")), ".3f"},
                  {"period_exponent", exponent_of(column(cases, "period")), ".2f"},
                  {"cases", cases}}));
  }

  /// Returns the power of gravity that fits best, by least squares on the logarithms.
  [[nodiscard]] std::optional<double> exponent_of(Numbers values) const {
    if (values.size() < 2) return std::nullopt;
    Numbers logarithms = gravities;
    for (double& gravity : logarithms) gravity = std::log(gravity);
    for (double& value : values) value = std::log(value);
    return fitted_slope(logarithms, values);
  }

  /// Runs until enough bubbles have left, and returns the history of both halves of the pool.
  Table boil(PoolRun& half, double gravity) const {
    const std::vector<Departure>& departures = half.vapour.departures();
    Table history;
    while (static_cast<Index>(departures.size()) <= bubbles) {
      const Index waited =
          half.simulation.step() - (departures.empty() ? 0 : departures.back().step);
      if (waited >= patience) {
        throw RunError(fmt::format(
            "no bubble has left for {} steps at the gravity {:g}, after {} did: raise --superheat, "
            "--heater-width or --patience",
            waited, gravity, departures.size()));
      }
      const double given_heat =
          half.look(fmt::format("gravity {:g}: {} bubbles", gravity, departures.size()));
      history.push_back({{"step", half.simulation.step()},
                         {"attached_area", 2 * half.vapour.attached_area()},
                         {"heat_flow", 2 * given_heat / PoolRun::interval}});
    }
    return history;
  }

  /// Only the half of the pool that lies to the right of the heater's middle is simulated.
  Row run_at(double gravity) {
    Problem problem = pool(gravity, width / 2, depth);
    problem.sides.push_back(
        hot_floor(superheat, ball({-0.5, 0}, static_cast<double>(heater_width) / 2)));
    PoolRun half(*this, problem);
    const Row recorded = half.record(boil(half, gravity), "departure", case_number);

    const std::vector<Departure>& departures = half.vapour.departures();
    Table listed;
    Numbers periods;
    for (std::size_t i = 0; i < departures.size(); ++i) {
      listed.push_back({{"step", departures[i].step}, {"diameter", departures[i].diameter}});
      // The first bubble does not count, since it nucleates in liquid at rest.
      if (i == 0) continue;
      if (departures[i].is_leaving)
        app.warn(
            "a bubble reached the top before it came off, so its diameter is wrong: raise --depth");
      periods.push_back(static_cast<double>(departures[i].step - departures[i - 1].step));
    }
    const Numbers diameters = column(listed, "diameter", 1);
    const auto [smallest, largest] = std::minmax_element(diameters.begin(), diameters.end());
    if (*largest > 1.25 * *smallest) {
      app.warn(
          fmt::format("the bubbles at the gravity {:g} range from {:.0f} to {:.0f}, so their mean "
                      "says little: lower --heater-width or --superheat",
                      gravity, *smallest, *largest));
    }
    const Mean diameter(diameters), period(periods);
    const double length = capillary_length(gravity);
    // Fritz's balance in two dimensions: the buoyancy equals the pull of two contact lines.
    const double balance =
        length * std::sqrt(8 / math::pi * std::sin(contact_angle * math::pi / 180));
    const Row result{
        {"gravity", gravity, ".1e"},           {"capillary_length", length, ".1f"},
        {"diameter", diameter.value, ".1f"},   {"diameter_error", diameter.error, ".1f"},
        {"balance_diameter", balance},         {"period", period.value, ".0f"},
        {"period_error", period.error, ".0f"}, {"departures", listed}};
    return result + recorded;
  }
};

}  // namespace meniscus::apps
