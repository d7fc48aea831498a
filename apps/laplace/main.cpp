// Laplace's law: Table 1 of Huang and Wu, J. Comput. Phys. 327 (2016) 121-139.

#include <numeric>

#include "common/settling.hpp"
#include "common/validation.hpp"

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

/// Returns the slope of the least-squares line through the points.
double fitted_slope(const std::vector<double>& x, const std::vector<double>& y) {
  double mean = 0;
  for (const double value : x) mean += value / static_cast<double>(x.size());
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    covariance += (x[i] - mean) * y[i];
    variance += (x[i] - mean) * (x[i] - mean);
  }
  return covariance / variance;
}

class Laplace {
 public:
  explicit Laplace(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    add_dimension_flag(app, dimension_);
    flags.option("--size", given_size_,
                 "Nodes along each side of the periodic domain (default 256; 64 in 3D)");
    flags.option(
        "--radii", radii_,
        "Initial radii (default: 1/8, 3/16, 1/4, 5/16 and 3/8 of the size; in 3D the last three)");
    flags.option("--tension-factors", factors_,
                 "Values of 1 - 6 k1 (default 0.1,0.5,1,2; 1 in 3D)");
    steady_.tolerance = 1e-6;
    steady_.interval = 500;
    steady_.warm_up = 2000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    size_ = given_size_.value_or(dimension_ == 2 ? published_size : 64);
    const auto size = static_cast<double>(size_);
    if (radii_.empty()) {
      for (int sixteenths = dimension_ == 2 ? 2 : 4; sixteenths <= 6; ++sixteenths) {
        radii_.push_back(sixteenths * size / 16);
      }
    }
    if (factors_.empty())
      factors_ = dimension_ == 2 ? std::vector{0.1, 0.5, 1.0, 2.0} : std::vector{1.0};
    const auto [smallest, largest] = std::minmax_element(radii_.begin(), radii_.end());
    if (*smallest < 4 || *smallest == *largest || *largest > size / 2 - 8) {
      throw InputError(
          "give two or more different --radii, from 4 to 8 less than half of --size, or a larger "
          "--size");
    }
    if (given_.tension.k1 || given_.tension.kelvin_k1)
      throw InputError("this program varies k1 itself: give --tension-factors in place of --k1");
    app_.start("laplace");
    Json cases = Json::array();
    for (const double factor : factors_) cases.push_back(run_row(factor));
    app_.write_summary({{"dimensions", dimension_}, {"size", size_}, {"cases", cases}});
    return done;
  }

 private:
  [[nodiscard]] Problem fluid_for(double tension_factor) const {
    Problem problem;
    problem.domain.size.assign(dimension_, size_);
    problem.fluid.eos = Eos::carnahan_starling;
    problem.fluid.scale = 1;
    // The second factor is the critical temperature that Huang and Wu use.
    problem.fluid.temperature = 0.9 * 0.0943331;
    problem.fluid.tau = 1.5;
    problem.scheme = {Source::original, 1, (1 - tension_factor) / 6};
    given_.apply_to(problem);
    return problem;
  }

  Json run_drop(Problem problem, const Properties& properties, double radius) {
    const Coexistence maxwell = two_phase_of(properties, "a drop").maxwell;
    const double middle = static_cast<double>(size_) / 2;
    const Vector center{middle, middle, dimension_ == 3 ? middle : 0};
    // This is Huang and Wu's initial state. It fixes the mass, and with it the final densities.
    problem.initial.state = [=](const Vector& x) {
      const double distance = math::norm(math::difference(x, center)) - radius;
      const double share = (1 - std::tanh(2 * distance / 5)) / 2;
      return NodeState{maxwell.gas_density +
                       share * (maxwell.liquid_density - maxwell.gas_density)};
    };
    Simulation simulation = app_.simulate(problem, given_.execution);
    const Part part{fmt::format("radius {:g}", radius), drops_done_++,
                    radii_.size() * factors_.size()};
    const Index steps = settle(app_, simulation, steady_, part);

    const Statistics totals = statistics(simulation);
    const double liquid = density_near(simulation, measure_drop(simulation).center);
    const double gas = density_near(simulation, {});
    const double volume = (totals.mass - gas * std::pow(2 * middle, dimension_)) / (liquid - gas);
    const double settled_radius =
        std::pow(volume / math::unit_ball_volume(dimension_), 1.0 / dimension_);
    return {{"initial_radius", radius},
            {"radius", settled_radius},
            {"curvature", (dimension_ - 1) / settled_radius},
            {"pressure_jump", properties.pressure(liquid) - properties.pressure(gas)},
            {"gas_density", gas},
            {"liquid_density", liquid},
            {"max_speed", totals.max_speed},
            {"steps", steps}};
  }

  [[nodiscard]] const PublishedRow* published_row(double factor) const {
    const bool as_published = dimension_ == 2 && size_ == published_size && !given_.epsilon &&
                              !given_.tau && !given_.gas_tau && !given_.reduced_temperature;
    for (const PublishedRow& row : published_table) {
      if (as_published && row.tension_factor == factor) return &row;
    }
    return nullptr;
  }

  Json run_row(double factor) {
    const Problem problem = fluid_for(factor);
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    Json drops = Json::array();
    std::vector<double> curvature;
    std::vector<double> jump;
    double max_speed = 0;
    for (const double radius : radii_) {
      const Json& drop = drops.emplace_back(run_drop(problem, properties, radius));
      curvature.push_back(drop["curvature"]);
      jump.push_back(drop["pressure_jump"]);
      max_speed = std::max(max_speed, drop["max_speed"].get<double>());
    }
    const double slope = fitted_slope(curvature, jump);
    // The spheres that fit in memory span too small a range of curvature to fit an intercept. In
    // three dimensions the line is therefore fitted through the origin.
    const double tension =
        dimension_ == 2
            ? slope
            : std::inner_product(curvature.begin(), curvature.end(), jump.begin(), 0.0) /
                  std::inner_product(curvature.begin(), curvature.end(), curvature.begin(), 0.0);
    const double predicted = properties.two_phase.value().surface_tension;
    Json row = {{"tension_factor", factor},
                {"surface_tension", tension},
                {"slope", slope},
                {"predicted_surface_tension", predicted},
                {"max_speed", max_speed},
                {"drops", drops},
                {"parameters", describe(properties)}};
    const PublishedRow* published = published_row(factor);
    const auto beside = [&](const char* key, double PublishedRow::*value) {
      if (published == nullptr) return std::string();
      row["published"][key] = published->*value;
      return fmt::format(" (published {:.5g})", published->*value);
    };
    app_.report(fmt::format(
        "1 - 6 k1 = {:g}: surface tension {:.5g}{}, largest spurious speed {:.2g}", factor, tension,
        beside("surface_tension", &PublishedRow::surface_tension), max_speed));
    for (const Json& drop : drops) {
      if (drop["initial_radius"] != static_cast<double>(size_) / 4) continue;
      const double gas = row["gas_density"] = drop["gas_density"];
      const double liquid = row["liquid_density"] = drop["liquid_density"];
      app_.report(fmt::format("  gas {:.5g}{}, liquid {:.5g}{}", gas,
                              beside("gas_density", &PublishedRow::gas_density), liquid,
                              beside("liquid_density", &PublishedRow::liquid_density)));
    }
    return row;
  }

  App& app_;
  ValidationFlags given_;
  int dimension_ = 2;
  std::optional<Index> given_size_;
  Index size_ = 0;
  std::vector<double> radii_;
  std::vector<double> factors_;
  SteadyStateOptions steady_;
  std::size_t drops_done_ = 0;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-laplace",
      "The surface tension from the pressure in resting drops. The defaults are "
      "Huang and Wu's: Carnahan-Starling, the original scheme, epsilon 1, tau 1.5.");
  meniscus::apps::Laplace laplace(app);
  return app.run(argc, argv, [&] { return laplace.run(); });
}
