#include <fmt/format.h>

#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/pseudopotential/detail/stable_range.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/units/detail/wording.hpp>
#include <string_view>

namespace meniscus::detail {
namespace {

constexpr std::array<double, 8> measured_taus{0.505, 0.51, 0.52, 0.55, 0.6, 0.7, 1, 2};

/// The power of ten of the highest stable density ratio, as stable_range.py prints it. Each
/// string is for one gas_tau, and has a digit for each tau.
using StableRatios = std::array<std::string_view, measured_taus.size()>;

struct MeasuredRange {
  StableRatios wide, thin;
};

constexpr MeasuredRange moving_improved{{"11223334", "23333334", "33333334", "44444444", "44444444",
                                         "44444444", "44444444", "44444444"},
                                        {"11111222", "11122223", "22223334", "33444444", "34444444",
                                         "34444444", "44444444", "44444444"}};
constexpr MeasuredRange moving_invariant{{"22333333", "33333334", "33333334", "33444444",
                                          "44444444", "44444444", "44444444", "44444444"},
                                         {"11112222", "11122223", "11222333", "11234444",
                                          "12244444", "12344444", "22344444", "12243344"}};
constexpr MeasuredRange impact_improved{{"00001112", "10011112", "00111112", "11111123", "22234444",
                                         "44444444", "44444444", "44444444"},
                                        {"00011112", "11011112", "11011122", "11111133", "22223443",
                                         "33334443", "33333443", "33333333"}};
constexpr MeasuredRange impact_invariant{{"00011112", "01111112", "11111112", "11112233",
                                          "44444444", "44444444", "44444444", "44444444"},
                                         {"00111112", "11111123", "11111123", "11112343",
                                          "11233443", "12334443", "12234443", "12233343"}};

/// Returns the places of the measured values on both sides of `tau`, which lies within their range.
std::array<std::size_t, 2> places_around(double tau) {
  const std::size_t above =
      std::lower_bound(measured_taus.begin(), measured_taus.end(), tau) - measured_taus.begin();
  return {measured_taus.at(above) == tau ? above : above - 1, above};
}

bool is_within(const std::vector<StableRatios>& tables, double ratio, double tau, double gas_tau) {
  if (std::min(tau, gas_tau) < measured_taus.front()) return false;
  if (std::max(tau, gas_tau) > measured_taus.back()) return false;
  for (const StableRatios& table : tables) {
    for (const std::size_t row : places_around(gas_tau)) {
      for (const std::size_t column : places_around(tau)) {
        if (ratio > std::pow(10, table.at(row).at(column) - '0')) return false;
      }
    }
  }
  return true;
}

/// Returns the stable tau and gas_tau that are nearest to the given ones. A change of the liquid's
/// counts for more, because that sets the Reynolds number.
std::optional<std::array<double, 2>> nearest_within(const std::vector<StableRatios>& tables,
                                                    double ratio, double tau, double gas_tau) {
  std::vector<double> candidates(measured_taus.begin(), measured_taus.end());
  candidates.insert(candidates.end(), {tau, gas_tau});
  const auto change = [](double a, double b) { return std::abs(std::log((a - 0.5) / (b - 0.5))); };
  std::optional<std::array<double, 2>> nearest;
  double least = HUGE_VAL;
  for (const double liquid : candidates) {
    for (const double gas : candidates) {
      const double distance = 10 * change(liquid, tau) + change(gas, gas_tau);
      if (distance >= least || !is_within(tables, ratio, liquid, gas)) continue;
      least = distance;
      nearest = {liquid, gas};
    }
  }
  return nearest;
}

/// Returns the speed of a free fall through the whole grid, along the axes that have an obstacle.
double speed_of_fall(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  double energy = 0;
  for (int a = 0; a < checked.grid().dimension(); ++a) {
    if (checked.grid().periodic()[a] && problem.solids.empty()) continue;
    energy += std::abs(problem.force.gravity[a]) * static_cast<double>(checked.grid().size()[a]);
  }
  return std::sqrt(2 * energy);
}

/// Returns whether a drop starts fast or can fall far, and has a wall or other liquid to hit.
bool has_impact(const CheckedProblem& checked) {
  constexpr double gentle_speed = 0.02;
  const Problem& problem = checked.problem();
  std::vector<Vector> velocities;
  for (const Region& region : problem.initial.regions) {
    if (region.phase != Phase::liquid) continue;
    if (equivalent_radius(region.shape) > 0 && speed_of_fall(checked) > gentle_speed) return true;
    velocities.push_back(region.velocity);
  }
  if (checked.grid().has_walls() || !problem.solids.empty()) velocities.emplace_back();
  return std::any_of(velocities.begin(), velocities.end(), [&](const Vector& velocity) {
    return norm(difference(velocity, velocities.back())) > gentle_speed;
  });
}

double ratio_of(const Properties& properties) {
  const Coexistence& phases = properties.two_phase.value().lattice;
  return phases.liquid_density / phases.gas_density;
}

bool is_thin(const Properties& properties) {
  return properties.two_phase.value().interface_width < 4.9;
}

std::vector<StableRatios> tables_for(const Properties& properties, bool is_impact, bool with_thin) {
  const bool is_invariant = properties.scheme.source == Source::invariant;
  std::vector<MeasuredRange> ranges{is_invariant ? moving_invariant : moving_improved};
  if (is_impact) ranges.push_back(is_invariant ? impact_invariant : impact_improved);
  std::vector<StableRatios> tables;
  for (const MeasuredRange& range : ranges) {
    tables.push_back(range.wide);
    if (with_thin) tables.push_back(range.thin);
  }
  return tables;
}

/// A case in SI has viscosities in place of relaxation times.
std::string warning_in_si(const CheckedProblem& checked, const char* of_flow, double liquid,
                          double gas) {
  const Properties& properties = checked.model().properties();
  const Coexistence& phases = properties.two_phase.value().lattice;
  std::vector<std::string> changes;
  const auto advise = [&](const char* phase, double density, double from, double to) {
    if (from == to) return;
    // The margin allows for the rounding.
    const double viscosity = density * (to - 0.5) / 3 * (to > from ? 1.01 : 0.99);
    changes.push_back(fmt::format(
        "units.{}_viscosity = {}", phase,
        Wording(checked.problem().units).amount(viscosity, Quantity::dynamic_viscosity, ".3g")));
  };
  advise("liquid", phases.liquid_density, properties.fluid.tau, liquid);
  advise("gas", phases.gas_density, properties.fluid.gas_tau.value(), gas);
  return fmt::format(
      "the viscosities are outside the measured stable range{} at this spacing: give {}, or "
      "another units.spacing, since a finer grid is more viscous",
      of_flow, fmt::join(changes, " and "));
}

}  // namespace

bool is_in_stable_range(const Properties& properties, double tau, double gas_tau, bool is_impact) {
  return is_within(tables_for(properties, is_impact, is_thin(properties)), ratio_of(properties),
                   tau, gas_tau);
}

std::optional<std::string> stable_range_warning(const CheckedProblem& checked) {
  const Properties& properties = checked.model().properties();
  if (!properties.two_phase || checked.starts_as_one_phase()) return std::nullopt;
  const double ratio = ratio_of(properties);
  const double tau = properties.fluid.tau;
  const double gas_tau = properties.fluid.gas_tau.value_or(tau);
  const bool is_impact = has_impact(checked);
  if (is_in_stable_range(properties, tau, gas_tau, is_impact)) return std::nullopt;

  const bool would_be_within_if_wide =
      is_within(tables_for(properties, is_impact, false), ratio, tau, gas_tau);
  const std::vector<StableRatios> tables = tables_for(properties, is_impact, is_thin(properties));
  const char* const of_flow = is_impact ? " of an impact" : "";
  const auto nearest = nearest_within(tables, ratio, tau, gas_tau);
  if (!nearest) {
    return fmt::format(
        "the density ratio {:.0f} is beyond the measured stable range{}: raise the temperature",
        ratio, of_flow);
  }
  const auto [liquid, gas] = *nearest;
  if (checked.problem().units) return warning_in_si(checked, of_flow, liquid, gas);
  std::vector<std::string> changes;
  if (liquid != tau) changes.push_back(fmt::format("fluid.tau = {}", liquid));
  if (gas != gas_tau || (liquid != tau && gas == tau))
    changes.push_back(fmt::format("fluid.gas_tau = {}", gas));
  return fmt::format(
      "fluid.tau = {}{} is outside the measured stable range{} at the density ratio {:.0f}: give "
      "{}{}",
      tau, gas_tau == tau ? "" : fmt::format(" with fluid.gas_tau = {}", gas_tau), of_flow, ratio,
      fmt::join(changes, " and "), would_be_within_if_wide ? ", or fluid.interface_width = 5" : "");
}

}  // namespace meniscus::detail
