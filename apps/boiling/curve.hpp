#pragma once

#include <algorithm>

#include "boiling/pool.hpp"

namespace meniscus::apps {

/// The most unstable wavelength of a film of vapour under liquid, in capillary lengths.
const double taylor_wavelength = 2 * math::pi * std::sqrt(3.0);

/// Zuber's critical heat flux. It is a mass flux times the latent heat, and so has the units of
/// the other heat fluxes whatever the fluid's scale.
inline double zuber_flux(const TwoPhaseProperties& fluid, double gravity) {
  const double gas = fluid.lattice.gas_density;
  const double buoyancy = gravity * (fluid.lattice.liquid_density - gas);
  return math::pi / 24 * fluid.latent_heat.value() * std::sqrt(gas) *
         std::pow(fluid.surface_tension * buoyancy, 0.25);
}

inline std::string regime_of(double dry_share, Index departures) {
  if (dry_share > 0.99) return "film";
  if (dry_share > 0.5) return "transition";
  return departures > 0 ? "nucleate" : "convection";
}

struct BoilingCurve : Pool {
  static constexpr const char* description =
      "The heat flux of a wall under a pool, from nucleate to film boiling. Its peak is compared "
      "with Zuber's estimate.";
  explicit BoilingCurve(App& of_program) : Pool(of_program, 0.1) {}

  /// The time at each superheat has this many equal parts. The first two are left out, and each
  /// other gives one sample.
  static constexpr Index parts = 6, settling_parts = 2;

  Numbers& superheats = flags.add(
      "--superheats", Numbers{0.02, 0.035, 0.045, 0.055, 0.065, 0.08, 0.1, 0.13, 0.18, 0.25},
      "Of the wall, over Tc, in rising order", above(0));
  double& gravity = flags.add("--gravity", 4e-5, "The acceleration");
  double& width = flags.add("--width", 1.0, "Of the pool, in Taylor wavelengths", at_least(0.5));
  double& depth = flags.add("--depth", 5.0, "Of the pool, in capillary lengths", at_least(4));
  Index& sites = flags.add("--sites", Index{4}, "The number of nucleation sites");
  double& site_width = flags.add("--site-width", 10.0, "Of each site, in nodes", at_least(2));
  double& site_excess =
      flags.add("--site-excess", 0.08, "How much hotter they are than the wall, over Tc", above(0));
  Index& seed = flags.add("--seed", Index{0}, "Of their places");
  Index& steps = flags.add("--steps", Index{48000},
                           "At each superheat, of which the last two thirds are averaged",
                           at_least(parts* PoolRun::interval));
  /// One run goes through all the superheats.
  std::optional<PoolRun> boiling;
  /// The heat flux at each superheat, or 0 where a film covers the wall.
  Numbers wet_fluxes;

  ExitStatus run() override {
    std::sort(superheats.begin(), superheats.end());
    require_resolved(gravity, "--gravity");
    const auto most = static_cast<Index>(width * taylor_wavelength * capillary_length(gravity) /
                                         (2 * site_width + 2));
    require(sites >= 1 && sites <= most, "--sites is {}: give from 1 to {}, or raise --width",
            sites, most);
    app.start("boiling-curve");
    boiling.emplace(*this, problem_at(superheats.front()));
    const Table points = sweep(superheats, &BoilingCurve::measure);
    const double zuber = zuber_flux(phases(), gravity);
    return app.finish({{"gravity", gravity},
                       {"capillary_length", capillary_length(gravity)},
                       {"superheat_limit", superheat_limit()},
                       {"zuber_flux", zuber},
                       {"critical", critical_point(column(points, "heat_flux"), zuber)},
                       {"points", points}});
  }

  /// A uniform wall would boil everywhere at once. The nucleation sites are hot spots, one at a
  /// random place in the middle half of each equal stretch of the wall.
  [[nodiscard]] Problem problem_at(double superheat) const {
    Problem problem = pool(gravity, width * taylor_wavelength, depth);
    problem.sides.push_back(hot_floor(superheat));
    const double spacing = static_cast<double>(problem.domain.size[0]) / static_cast<double>(sites);
    for (Index i = 0; i < sites; ++i) {
      const double place = static_cast<double>(i) + 0.25 + math::random_at({i}, seed) / 2;
      const Shape site = ball({place * spacing - 0.5, 0}, site_width / 2);
      problem.sides.push_back(hot_floor(superheat + site_excess, site));
    }
    return problem;
  }

  Row measure(double superheat) {
    Simulation& simulation = boiling->simulation;
    const VapourTracker& vapour = boiling->vapour;
    const Problem next = problem_at(superheat);
    for (std::size_t i = 0; i < next.sides.size(); ++i) {
      if (next.sides[i].at == SidePlace::y_min) simulation.set_side(i, next.sides[i]);
    }
    const Index looks = steps / (parts * PoolRun::interval);
    const Index settled = simulation.step() + settling_parts * looks * PoolRun::interval;
    Table history;
    Numbers top_shares;
    for (Index look = 0; look < parts * looks; ++look) {
      const double share = static_cast<double>(look) / static_cast<double>(parts * looks);
      const double flux = boiling->look(fmt::format("superheat {:g}", superheat), share) /
                          static_cast<double>(next.domain.size[0] * PoolRun::interval);
      history.push_back(
          {{"step", simulation.step()}, {"heat_flux", flux}, {"dry_share", vapour.dry_share()}});
      top_shares.push_back(vapour.top_share());
    }

    const auto settled_mean = [looks](const Numbers& values) {
      Numbers means;
      for (auto part = values.begin() + settling_parts * looks; part != values.end(); part += looks)
        means.push_back(mean({part, part + looks}));
      return Mean(means);
    };
    if (settled_mean(top_shares).value > 0.25) {
      app.warn(
          fmt::format("at the superheat {:g} vapour hangs from the top, and the flow around it "
                      "changes the heat flux: raise --width and --depth",
                      superheat));
    }
    const Mean flux = settled_mean(column(history, "heat_flux"));
    const double dry_share = settled_mean(column(history, "dry_share")).value;
    Index departures = 0;
    for (const Departure& bubble : vapour.departures()) departures += bubble.step > settled ? 1 : 0;
    const std::string regime = regime_of(dry_share, departures);
    wet_fluxes.push_back(regime == "film" ? 0 : flux.value);
    const Row result{{"superheat", superheat, "g"},          {"heat_flux", flux.value, ".3e"},
                     {"heat_flux_error", flux.error, ".1e"}, {"dry_share", dry_share, ".0f%"},
                     {"departures", departures, "g"},        {"regime", regime, ">10"}};
    return result + boiling->record(history, "pool", case_number);
  }

  /// Returns the highest flux of a wall that is partly wet. It is the critical one only if it has
  /// a lower flux on both sides.
  Json critical_point(const Numbers& fluxes, double zuber) {
    const std::size_t peak =
        std::max_element(wet_fluxes.begin(), wet_fluxes.end()) - wet_fluxes.begin();
    const double flux = wet_fluxes[peak];
    if (peak == 0 || peak + 1 == fluxes.size() || fluxes[peak + 1] >= flux) {
      app.warn("the curve has no peak, so there is no critical heat flux: give more --superheats");
      return {};
    }
    app.report(fmt::format(
        "The critical heat flux is {:.3e} at the superheat {:g}, and Zuber's estimate is {:.3e}",
        flux, superheats[peak], zuber));
    return {{"superheat", superheats[peak]}, {"heat_flux", flux}, {"over_zuber", flux / zuber}};
  }
};

}  // namespace meniscus::apps
