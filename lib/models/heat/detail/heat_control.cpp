#include <algorithm>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <unordered_map>

namespace meniscus::detail {
namespace {

constexpr Index steps_between_pressures = 256;

}  // namespace

HeatSums sum_heat_over_ranks(const Ranks& ranks, const Engine& engine) {
  HeatSums total;
  for (const HeatSums& part : ranks.gather_values(engine.sum_heat())) total.add(part);
  return total;
}

HeatControl::HeatControl(const CheckedProblem& checked) {
  rules_.parameters = checked.thermal().value().parameters();
  state_.vapour_pressure = rules_.parameters.vapour_pressure;
}

void HeatControl::give_rules(const CheckedProblem& checked, Engine& engine, bool is_frozen) {
  if (rules_.surfaces.empty()) rules_.surfaces = surface_rules_of(checked);
  rules_.parameters.vapour_pressure = state_.vapour_pressure;
  rules_.wetting = wetting_.at(checked, state_.vapour_pressure * rules_.parameters.scale);
  rules_.is_frozen = is_frozen;
  engine.set_heat_rules(rules_);
}

bool HeatControl::is_frozen(const CheckedProblem& checked) const {
  return state_.clock < checked.thermal().value().heat().frozen_steps;
}

void HeatControl::restore_rules(const CheckedProblem& checked, Engine& engine) {
  rules_.surfaces.clear();
  give_rules(checked, engine,
             std::max<Index>(state_.clock, 1) <= checked.thermal().value().heat().frozen_steps);
}

Index HeatControl::begin_batch(const CheckedProblem& checked, const Ranks& ranks, Engine& engine) {
  const bool frozen = is_frozen(checked);
  const bool is_due = state_.clock % steps_between_pressures == 0;
  if (is_due) {
    const HeatSums sums = sum_heat_over_ranks(ranks, engine);
    state_.vapour_pressure = sums.weighted_pressure / sums.weight;
    has_been_unstable_ = has_been_unstable_ || (!frozen && sums.diffusivity > 0.39);
  }
  if (is_due || frozen != rules_.is_frozen) give_rules(checked, engine, frozen);
  const Index steps = steps_between_pressures - state_.clock % steps_between_pressures;
  return frozen ? std::min(steps, checked.thermal()->heat().frozen_steps - state_.clock) : steps;
}

void HeatControl::end_batch(Index steps) {
  state_.clock += steps;
  for (auto& [name, earlier] : state_.flows) earlier.last_step = 0;
}

HeatState HeatControl::state(const CheckedProblem& checked, const Ranks& ranks,
                             const Engine& engine) const {
  std::vector<HeatTally> tallies = engine.heat_tallies();
  std::vector<double*> values;
  for (HeatTally& tally : tallies) values.insert(values.end(), {&tally.last_step, &tally.total});
  ranks.add_up(values);

  HeatState now{state_.clock, state_.vapour_pressure};
  std::unordered_map<std::string, std::size_t> places;
  const auto add = [&](const std::string& name, const HeatTally& tally) {
    const auto [place, is_new] = places.try_emplace(name, now.flows.size());
    if (is_new) now.flows.emplace_back(name, HeatTally{});
    HeatTally& flow = now.flows[place->second].second;
    flow.last_step += tally.last_step;
    flow.total += tally.total;
  };
  const std::vector<std::string> names = surface_names_of(checked.problem());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty()) add(names[i], tallies[i]);
  }
  // A name that no surface has any longer stays if the balance needs it.
  for (const auto& [name, earlier] : state_.flows) {
    if (earlier.total != 0) add(name, earlier);
  }
  return now;
}

void HeatControl::set_state(HeatState state, Engine& engine) {
  state_ = std::move(state);
  engine.clear_heat_tallies();
}

}  // namespace meniscus::detail
