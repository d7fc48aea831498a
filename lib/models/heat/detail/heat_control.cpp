#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <nlohmann/json.hpp>
#include <unordered_map>

namespace meniscus::detail {

HeatControl::HeatControl(const RunParts& run) : run_(run), rules_{thermal().parameters()} {
  state_.vapour_pressure = rules_.parameters.vapour_pressure;
}

void HeatControl::set_rules(bool is_frozen) {
  rules_.parameters.vapour_pressure = state_.vapour_pressure;
  rules_.is_frozen = is_frozen;
  kernels().set_rules(rules_);
  run_.engine->kernels<PseudopotentialKernels>().set_wetting_range(
      wetting_.at(run_.checked, state_.vapour_pressure * rules_.parameters.scale));
}

void HeatControl::give_rules() {
  rules_.surfaces = surface_rules_of(run_.checked);
  set_rules(std::max<Index>(state_.clock, 1) <= thermal().heat().frozen_steps);
}

void HeatControl::complete_state() {
  const bool was_frozen = rules_.is_frozen;
  set_rules(true);
  run_.engine->update_nodes();
  set_rules(was_frozen);
}

Index HeatControl::begin_batch() {
  constexpr Index steps_between_pressures = 256;
  const bool frozen = is_frozen();
  const bool is_due = state_.clock % steps_between_pressures == 0;
  if (is_due) {
    const HeatSums now = sums();
    state_.vapour_pressure = now.weighted_pressure / now.weight;
    has_been_unstable_ = has_been_unstable_ || (!frozen && now.diffusivity > 0.39);
  }
  if (is_due || frozen != rules_.is_frozen) set_rules(frozen);
  const Index steps = steps_between_pressures - state_.clock % steps_between_pressures;
  return frozen ? std::min(steps, thermal().heat().frozen_steps - state_.clock) : steps;
}

void HeatControl::end_batch(Index steps) {
  state_.clock += steps;
  for (auto& [name, earlier] : state_.flows) earlier.last_step = 0;
}

std::optional<std::string> HeatControl::instability() const {
  if (!has_been_unstable_) return std::nullopt;
  return "the thermal diffusivity passed the stable limit of 3/8 where the fluid is thin, which "
         "spoils the temperature there: lower heat.gas_diffusivity and heat.liquid_diffusivity";
}

HeatSums HeatControl::sums() const {
  HeatSums total;
  for (const HeatSums& part : run_.ranks.gather_values(kernels().sums())) total.add(part);
  return total;
}

HeatState HeatControl::state() const {
  std::vector<HeatTally> tallies = kernels().tallies();
  std::vector<double*> values;
  for (HeatTally& tally : tallies) values.insert(values.end(), {&tally.last_step, &tally.total});
  run_.ranks.add_up(values);

  HeatState now{state_.clock, state_.vapour_pressure};
  std::unordered_map<std::string, std::size_t> places;
  const auto add = [&](const std::string& name, const HeatTally& tally) {
    const auto [place, is_new] = places.try_emplace(name, now.flows.size());
    if (is_new) now.flows.emplace_back(name, HeatTally{});
    HeatTally& flow = now.flows[place->second].second;
    flow.last_step += tally.last_step;
    flow.total += tally.total;
  };
  const std::vector<std::string> names = surface_names_of(run_.checked.problem());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty()) add(names[i], tallies[i]);
  }
  // A name that no surface has any longer stays if the balance needs it.
  for (const auto& [name, earlier] : state_.flows) {
    if (earlier.total != 0) add(name, earlier);
  }
  return now;
}

void HeatControl::set_state(HeatState state) {
  state_ = std::move(state);
  kernels().clear_tallies();
}

void HeatControl::forget() {
  set_state({0, thermal().parameters().vapour_pressure});
  has_been_unstable_ = false;
}

void HeatControl::save(nlohmann::ordered_json& header) const {
  const HeatState now = state();
  auto flows = nlohmann::ordered_json::array();
  for (const auto& [name, tally] : now.flows)
    flows.push_back({{"name", name}, {"heat_flow", tally.last_step}, {"heat_in", tally.total}});
  header["heat"] = {
      {"clock", now.clock}, {"vapour_pressure", now.vapour_pressure}, {"flows", flows}};
}

std::optional<std::string> HeatControl::restore(const nlohmann::ordered_json& header) {
  if (const auto saved = header.find("heat"); saved != header.end()) {
    HeatState state{saved->at("clock"), saved->at("vapour_pressure")};
    for (const auto& flow : saved->at("flows"))
      state.flows.emplace_back(flow.at("name"),
                               HeatTally{flow.at("heat_flow"), flow.at("heat_in")});
    set_state(std::move(state));
    return std::nullopt;
  }
  // The flow of a run without heat is in balance only at the fluid's own temperature.
  for_each_slab(run_.block, [&](NodeRange nodes) {
    upload(*run_.engine, field::temperature, nodes,
           std::vector(nodes.count, thermal().temperature()));
  });
  set_state({0, thermal().parameters().vapour_pressure});
  return fmt::format(
      "has no heat, so every node goes on from the fluid's reduced temperature of {}: to start "
      "from other temperatures, start anew",
      thermal().temperature());
}

}  // namespace meniscus::detail
