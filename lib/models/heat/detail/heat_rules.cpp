#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/heat/detail/heat_rules.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/problem/names.hpp>
#include <unordered_set>

namespace meniscus::detail {
namespace {

SurfaceRule rule_of(const Wall& wall) {
  return {wall.reduced_temperature.value_or(0), wall.heat_flux.value_or(0)};
}

bool has_contact_angle(const Problem& problem) {
  const auto wets = [](const auto& owner) { return owner.wall.contact_angle.value_or(90) != 90; };
  return wets(problem.domain) || std::any_of(problem.sides.begin(), problem.sides.end(), wets) ||
         std::any_of(problem.solids.begin(), problem.solids.end(), wets);
}

WettingRange blended(WettingRange range, const WettingRange& other, double share) {
  const auto move = [&](double& value, double target) { value += share * (target - value); };
  for (const auto member :
       {&WettingRange::low, &WettingRange::high, &WettingRange::gas, &WettingRange::liquid})
    move(range.*member, other.*member);
  for (int i = 0; i <= WettingRange::steps; ++i) move(range.slopes[i], other.slopes[i]);
  return range;
}

WettingRange with_room_for_heat(WettingRange range) {
  const auto psi_at = [&](double level) {
    return range.low + (range.high - range.low) / (1 + std::exp(-level));
  };
  range.floor = range.low / 4;
  range.keeps_excess = true;
  range.least = (range.low + psi_at(range.gas)) / 2;
  range.most = (range.high + psi_at(range.liquid)) / 2;
  return range;
}

}  // namespace

double entering_temperature(const CheckedProblem& checked, const Side& side) {
  const double of_fluid = checked.thermal().value().temperature();
  return side.wall.reduced_temperature.value_or(
      brings_other_phase(checked, side)
          ? of_fluid
          : checked.problem().initial.reduced_temperature.value_or(of_fluid));
}

std::vector<SurfaceRule> surface_rules_of(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  const OpenRules open = open_rules_of(checked);
  std::vector<SurfaceRule> rules{rule_of(problem.domain.wall)};
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    SurfaceRule& rule =
        rules.emplace_back(rule_of(wall_with_defaults(problem.sides[i], problem.domain.wall)));
    if (!is_open(problem.sides[i].type)) continue;
    rule.entering_temperature = entering_temperature(checked, problem.sides[i]);
    if (!open.sides[i].feeds) continue;
    rule.least_density = open.sides[i].least_density;
    rule.most_density = open.sides[i].most_density;
  }
  for (const Solid& solid : problem.solids) rules.push_back(rule_of(solid.wall));
  return rules;
}

std::vector<std::string> surface_names_of(const Problem& problem) {
  std::vector<std::string> labels = side_labels(problem.sides);
  labels.insert(labels.begin(), has_thermal_condition(problem.domain.wall) ? "domain" : "");
  for (const Solid& solid : problem.solids)
    labels.push_back(solid.name.empty() && has_thermal_condition(solid.wall) ? "solids"
                                                                             : solid.name);
  return labels;
}

void check_surface_names(const Problem& problem) {
  std::unordered_set<std::string> given;
  std::vector<bool> is_named{false};
  const auto add = [&](const std::string& name) {
    is_named.push_back(!name.empty());
    if (!name.empty()) given.insert(name);
  };
  for (const Side& side : problem.sides) add(side.name);
  for (const Solid& solid : problem.solids) add(solid.name);
  const std::vector<std::string> names = surface_names_of(problem);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_named[i] || given.count(names[i]) == 0) continue;
    const bool is_side = i > 0 && i <= problem.sides.size();
    throw InputError(fmt::format(
        "the name \"{}\" already stands for the heat flow of {}: choose another name", names[i],
        is_side ? side_text(problem.sides[i - 1])
                : (i == 0 ? "the domain's walls" : "the solids that have no name")));
  }
}

WettingRange SaturatedWetting::at(const CheckedProblem& checked, double pressure) {
  if (!checked.model().has_two_phases()) return {};
  const Entry* near = &entry(checked, 0).value();
  const int way = pressure > near->pressure ? 1 : -1;
  for (int intervals = way; has_contact_angle(checked.problem()); intervals += way) {
    const std::optional<Entry>& far = entry(checked, intervals);
    if (!far) break;
    const double share = (pressure - near->pressure) / (far->pressure - near->pressure);
    if (share <= 1) return with_room_for_heat(blended(near->range, far->range, share));
    near = &*far;
  }
  return with_room_for_heat(near->range);
}

const std::optional<SaturatedWetting::Entry>& SaturatedWetting::entry(const CheckedProblem& checked,
                                                                      int intervals) {
  constexpr double interval = 0.01, warmest = 0.985;
  constexpr int most_intervals = 20;
  const auto [found, is_new] = entries_.try_emplace(intervals);
  if (!is_new) return found->second;
  const Model& model = checked.model();
  const auto entry_of = [](const EquationOfState& eos, const FlatInterface& interface) {
    return Entry{interface.phases().pressure, wetting_range(eos, &interface)};
  };
  if (intervals == 0) return found->second = entry_of(model.eos(), model.interface("a wall"));
  const double temperature = checked.thermal()->temperature() + interval * intervals;
  if (temperature > warmest || temperature < 0.3 || std::abs(intervals) > most_intervals)
    return found->second;
  const EquationOfState eos = checked.thermal()->eos().isotherm(temperature);
  const auto interface =
      FlatInterface::find(eos, maxwell_construction(eos), model.properties().scheme.epsilon);
  if (interface) found->second = entry_of(eos, *interface);
  return found->second;
}

}  // namespace meniscus::detail
