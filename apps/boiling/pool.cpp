#include "pool.hpp"

#include <numeric>

namespace meniscus::apps {
namespace {

constexpr const char* top_name = "top";

}  // namespace

Pool::Pool(App& app, double liquid_diffusivity)
    : given_(app), liquid_diffusivity_(liquid_diffusivity) {
  app.flags().option("--contact-angle", contact_angle_, "Of the floor, in degrees");
  app.flags().option("--liquid-diffusivity", liquid_diffusivity_, "Of heat in the liquid");
  app.flags().option("--gas-diffusivity", gas_diffusivity_, "Of heat in the vapour");
  app.flags().option("--weight-share", weight_share_,
                     "The share of its weight that the liquid keeps");
}

Problem Pool::liquid() const {
  if (weight_share_ < 0 || weight_share_ > 1)
    throw InputError(fmt::format("--weight-share is {:g}: give from 0 to 1", weight_share_));
  Problem problem;
  problem.domain.size = {16, 16};
  problem.fluid.eos = Eos::peng_robinson;
  problem.fluid.reduced_temperature = 0.9;
  problem.fluid.scale = 1;
  problem.fluid.tau = 0.7;
  problem.scheme.source = Source::improved;
  problem.scheme.kelvin_k1 = true;
  problem.heat = Heat{6, liquid_diffusivity_, gas_diffusivity_};
  problem.initial.fill = Phase::liquid;
  given_.apply_to(problem);
  return problem;
}

Problem Pool::problem(double gravity, double width, double height) const {
  const double length = capillary_length(gravity);
  Problem problem = liquid();
  problem.domain.size = {std::llround(width * length), std::llround(height * length)};
  problem.domain.periodic = {false, false, false};
  problem.domain.wall.contact_angle = contact_angle_;
  problem.force.gravity = {0, -gravity};
  const Coexistence saturated = phases().lattice;
  const double excess = weight_share_ * (saturated.liquid_density - saturated.gas_density);
  problem.force.reference_density = saturated.liquid_density - excess;
  Side top{SidePlace::y_max, SideType::pressure};
  top.gauge_pressure = 0;
  top.name = top_name;
  problem.sides = {
      {SidePlace::x_min, SideType::symmetry}, {SidePlace::x_max, SideType::symmetry}, top};
  return problem;
}

Side Pool::hot_floor(double superheat) const {
  Side floor{SidePlace::y_min};
  floor.wall.reduced_temperature = liquid().fluid.reduced_temperature.value() + superheat;
  return floor;
}

TwoPhaseProperties Pool::phases() const {
  const Problem problem = liquid();
  return two_phase_of(derive_properties(problem.fluid, problem.scheme), "boiling");
}

double Pool::capillary_length(double gravity) const {
  const TwoPhaseProperties fluid = phases();
  return std::sqrt(fluid.surface_tension /
                   (gravity * (fluid.lattice.liquid_density - fluid.lattice.gas_density)));
}

void Pool::require_resolved(double gravity, const std::string& flag) const {
  const double strongest = std::pow(capillary_length(1) / (2.5 * phases().interface_width), 2);
  if (gravity > 0 && gravity <= strongest) return;
  throw InputError(
      fmt::format("{} has {:g}: give a gravity above 0 and up to {:.2g}, beyond which the bubbles "
                  "are hardly wider than their interface",
                  flag, gravity, 0.95 * strongest));
}

double Pool::superheat_limit() const {
  const Problem problem = liquid();
  const HeatProperties fluid = heat_properties(problem);
  const double pressure = phases().lattice.pressure;
  const double saturation = problem.fluid.reduced_temperature.value();
  double low = saturation, high = 1;
  while (high - low > 1e-6) {
    const double middle = (low + high) / 2;
    (fluid.density(Phase::liquid, pressure, middle) ? low : high) = middle;
  }
  return low - saturation;
}

PoolRun::PoolRun(App& app, const Problem& problem, const Execution& execution)
    : app_(app),
      simulation_(app.simulate(problem, execution)),
      vapour_(app.job(), simulation_),
      first_energy_(statistics(simulation_).energy) {}

void PoolRun::advance(const std::string& note, std::optional<double> done) {
  simulation_.advance(interval);
  vapour_.observe();
  app_.progress().count(interval, simulation_.fluid_nodes());
  app_.progress().show(note, done);
}

double PoolRun::floor_heat() const {
  double heat = 0;
  for (const HeatFlow& flow : heat_flows(simulation_))
    heat += flow.name == top_name ? 0 : flow.heat_in;
  return heat;
}

double PoolRun::energy_error() const {
  double excess = statistics(simulation_).energy - first_energy_;
  for (const HeatFlow& flow : heat_flows(simulation_)) excess -= flow.heat_in;
  return excess / floor_heat();
}

void PoolRun::write_picture(const std::string& file) const {
  write_fields(simulation_, app_.result(file), {true, true});
}

void PoolRun::pass_on_warnings() const {
  for (const std::string& warning : simulation_.warnings()) app_.warn(warning);
}

Mean::Mean(const std::vector<double>& samples) {
  const auto count = static_cast<double>(samples.size());
  value = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  for (const double sample : samples) error += (sample - value) * (sample - value);
  error = std::sqrt(error / (count * (count - 1)));
}

}  // namespace meniscus::apps
