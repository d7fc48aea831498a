#include <meniscus/models/pseudopotential/detail/model.hpp>

#include "common/layers.hpp"
#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

struct MovingLayer {
  Fluid fluid;
  Coordinates normal;
  Vector velocity;
  int dimension = 2;
};

/// Runs a layer that starts at the velocity of its vapour. Returns the velocity in the middle of
/// the vapour relative to that in the middle of the liquid, as a fraction of the speed.
double lag_of(const MovingLayer& layer, Source source, const Execution& execution = {}) {
  Problem problem;
  problem.fluid = layer.fluid;
  problem.scheme.source = source;
  const apps::Layers layers(layer.normal, 160 * norm(position_of(layer.normal)));
  layers.make_strip(problem.domain, layer.dimension);
  problem.initial.regions = {{Phase::liquid, layers.slab(80), layer.velocity}};
  problem.initial.velocity = layer.velocity;
  Simulation simulation(problem, execution);
  const double viscosity = simulation.properties().viscosity_at(0);
  simulation.advance(std::lround(3000 / std::min(viscosity, 0.1)));

  constexpr int samples = 400;  // the tapered mean removes the sound waves
  Vector mean{};
  for (int k = 0; k < samples; ++k) {
    simulation.advance(23);
    const Fields fields = simulation.fields();
    const auto [lightest, densest] =
        std::minmax_element(fields.density.begin(), fields.density.end());
    Vector gas{}, liquid{};
    double gas_nodes = 0, liquid_nodes = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.density[i] < 1.1 * *lightest) {
        gas = moved(gas, fields.velocity[i], 1);
        gas_nodes += 1;
      } else if (fields.density[i] > 0.99 * *densest) {
        liquid = moved(liquid, fields.velocity[i], 1);
        liquid_nodes += 1;
      }
    }
    const double weight = (1 - std::cos(2 * M_PI * (k + 0.5) / samples)) / samples;
    mean = moved(moved(mean, gas, weight / gas_nodes), liquid, -weight / liquid_nodes);
  }
  return norm(mean) / norm(layer.velocity);
}

Fluid fluid_of(Eos eos, double reduced_temperature) {
  Fluid fluid;
  fluid.eos = eos;
  fluid.reduced_temperature = reduced_temperature;
  fluid.tau = 0.8;
  return fluid;
}

/// Returns a layer with a density ratio from 10 to 1,000. The fit uses none of these normals.
MovingLayer random_layer(int sample, int dimension) {
  int draw = 0;
  const auto between = [&](double low, double high) {
    return low + (high - low) * random_at({sample, dimension, ++draw}, 15);
  };
  const std::array fluids{fluid_of(Eos::van_der_waals, between(0.37, 0.77)),
                          fluid_of(Eos::carnahan_starling, between(0.48, 0.84)),
                          fluid_of(Eos::peng_robinson, between(0.59, 0.9)),
                          fluid_of(Eos::redlich_kwong, between(0.55, 0.85)),
                          fluid_of(Eos::redlich_kwong_soave, between(0.6, 0.88))};
  const std::array<Coordinates, 4> normals{{{3, 1, 2}, {3, -2, 1}, {1, 4, -2}, {2, 5, 3}}};
  MovingLayer layer{fluids.at(sample % 5), normals.at(sample % 4), {}, dimension};
  layer.fluid.interface_width = 5;
  layer.fluid.tau = between(0.6, 1.5);
  if (sample % 2 == 1) layer.fluid.gas_tau = between(0.7, 1.5);
  if (dimension == 2) layer.normal[2] = 0;
  for (int a = 0; a < dimension; ++a) layer.velocity[a] = between(-1, 1);
  layer.velocity = scaled(layer.velocity, between(0.01, 0.08) / norm(layer.velocity));
  return layer;
}

TEST(Calibration, RandomLayersCarryTheirVapour) {
  for (int sample = 0; sample < 10; ++sample)
    EXPECT_LT(lag_of(random_layer(sample, 2), Source::invariant), 0.01) << sample;
}

TEST(Calibration, RandomLayersCarryTheirVapourInThreeDimensions) {
  for (int sample = 0; sample < 5; ++sample)
    EXPECT_LT(lag_of(random_layer(sample, 3), Source::invariant), 0.015) << sample;
}

TEST(Calibration, ThePapersFluidLagsWithTheImprovedSchemeOnly) {
  const MovingLayer layer{fluid_of(Eos::van_der_waals, 0.5), {3, 2}, {0.025, 0.015}};
  EXPECT_GT(lag_of(layer, Source::improved), 0.5);
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    for (const Schedule schedule : tested_schedules())
      EXPECT_LT(lag_of(layer, Source::invariant, {precision, schedule}), 0.01);
  }
}

TEST(Calibration, ServesTabulatedFluids) {
  MovingLayer layer{fluid_of(Eos::shan_chen, 0.7), {3, 1}, {0.02, -0.01}};
  layer.fluid.interface_width = 5;
  EXPECT_LT(lag_of(layer, Source::invariant), 0.01);

  layer.fluid.eos = Eos::custom;
  layer.fluid.reduced_temperature.reset();
  const auto dieterici = [](double rho) { return rho / (2 - rho) * std::exp(-2 * rho / 0.6); };
  layer.fluid.isotherm = {dieterici, 2};
  EXPECT_LT(lag_of(layer, Source::invariant), 0.01);
}

TEST(Calibration, AWideInterfaceNeedsNoFit) {
  MovingLayer layer{fluid_of(Eos::van_der_waals, 0.7), {1, 1}, {0.02, 0.005}};
  layer.fluid.interface_width = 15;
  Scheme scheme;
  scheme.source = Source::invariant;
  EXPECT_FALSE(Model::of(layer.fluid, scheme)->calibration(2).value().lag);
  EXPECT_LT(lag_of(layer, Source::invariant), 0.005);
}

TEST(Calibration, AFluidThatCannotBeCalibratedIsToldWhatToChange) {
  Problem problem = two_phase({32, 32});
  problem.scheme = {Source::invariant};
  problem.fluid = fluid_of(Eos::van_der_waals, 0.4);
  problem.fluid.interface_width = 2.8;
  problem.fluid.tau = 0.502;
  problem.initial.regions = {{Phase::liquid, ball({16, 16}, 9)}};
  const Simulation replaced(problem);
  EXPECT_EQ(replaced.properties().scheme.source, Source::improved);
  EXPECT_EQ(replaced.properties().scheme.k1,
            derive_properties(problem.fluid, problem.scheme).scheme.k1);
  std::string warnings;
  for (const std::string& warning : replaced.warnings()) warnings += warning;
  for (const char* part : {"cannot be calibrated", "fluid.interface_width = 5", "raise fluid.tau"})
    EXPECT_NE(warnings.find(part), std::string::npos) << part;
  problem.fluid.interface_width = 5;
  problem.fluid.tau = 0.8;
  EXPECT_EQ(Simulation(problem).properties().scheme.source, Source::invariant);
}

}  // namespace
}  // namespace meniscus::test
