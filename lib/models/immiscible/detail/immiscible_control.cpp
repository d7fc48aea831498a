#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/immiscible/detail/immiscible_control.hpp>
#include <meniscus/models/immiscible/detail/start/start_pressure.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/units/detail/wording.hpp>
#include <nlohmann/json.hpp>

namespace meniscus::detail {

std::vector<MixtureSide> mixture_sides_of(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  double outlet_area = 0;
  bool has_velocity_side = false;
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    const SideType type = problem.sides[i].type;
    has_velocity_side = has_velocity_side || type == SideType::velocity;
    if (type != SideType::velocity) outlet_area += checked.survey().openings[i].area;
  }
  // A pressure that gave way to sound would slow the flow that it drives, or squeeze a bubble.
  double response = fastest_response;
  if (has_velocity_side && checked.starts_as_one_phase() && outlet_area > 0) {
    response =
        std::max(response, std::sqrt(3.0) * static_cast<double>(checked.survey().fluid_nodes) /
                               (absorbing_rate * outlet_area));
  }
  std::vector<MixtureSide> sides;
  for (const Side& side : problem.sides) {
    const auto [first, last] = pressures_of(side, problem.sides);
    sides.push_back({drive_of(side, entering_phase(checked, side)), first, last,
                     side.phase || !problem.initial.state, side.type == SideType::outflow});
    sides.back().rate = 1 / side.response_steps.value_or(response);
  }
  return sides;
}

void ImmiscibleControl::give_rules() {
  give_physics();
  own_kernels().set_sides(mixture_sides_of(run().checked));
}

void ImmiscibleControl::give_physics() {
  const CheckedProblem& checked = run().checked;
  own_kernels().set_constants(
      checked.mixture().value().constants(checked.problem().force, checked.reference_density()));
}

MixtureSums ImmiscibleControl::over_all_ranks(MixtureSums sums) const {
  run().ranks.add_up({&sums.amount, &sums.volume, &sums.in_gas, &sums.in_liquid});
  return sums;
}

double ImmiscibleControl::liquid_volume() const {
  return run().ranks.sum(own_kernels().sums().amount - (own_start_.amount - own_start_.volume));
}

void ImmiscibleControl::end_batch(Index steps) {
  constexpr Index interval = 1024;
  unwatched_steps_ += steps;
  if (unwatched_steps_ < interval) return;
  unwatched_steps_ = 0;
  if (!run().checked.starts_as_one_phase()) judge_compression();
}

/// A fluid's volume changes by 3 / rho times the change of its mean pressure. One that was absent
/// at the start is compared with the other's first pressure.
void ImmiscibleControl::judge_compression() {
  constexpr double noticeable = 0.04, ruinous = 0.1, least_volume = 20;
  const CheckedProblem& checked = run().checked;
  const auto nodes = static_cast<double>(checked.survey().fluid_nodes);
  const MixtureSums start = over_all_ranks(own_start_), now = over_all_ranks(own_kernels().sums());
  for (const Phase phase : {Phase::gas, Phase::liquid}) {
    const bool is_gas = phase == Phase::gas;
    const auto volume_in = [&](const MixtureSums& sums) {
      return is_gas ? nodes - sums.volume : sums.volume;
    };
    const auto pressure_in = [&](const MixtureSums& sums) {
      if (volume_in(sums) < least_volume) return (sums.in_gas + sums.in_liquid) / nodes;
      return (is_gas ? sums.in_gas : sums.in_liquid) / volume_in(sums);
    };
    if (volume_in(now) < least_volume) continue;
    const double rise = pressure_in(now) - pressure_in(start);
    const double strain = 3 * rise / checked.mixture().value().density_of(phase);
    if (!(std::abs(strain) > noticeable) || (warning_ && std::abs(strain) < ruinous)) continue;
    const Wording words(checked.problem().units);
    (std::abs(strain) < ruinous ? warning_ : fault_) = fmt::format(
        "the pressure of the {} has {} by {}, which {} it by {:.0f}% on this lattice: {}",
        is_gas ? "gas" : "liquid", rise > 0 ? "risen" : "fallen",
        words.amount(std::abs(rise), Quantity::pressure, ".3g"),
        rise > 0 ? "compresses" : "expands", 100 * std::abs(strain),
        words.either("lower the forces, the speeds and the surface tension, or raise its density",
                     "give units.time_step = " +
                         words.amount(std::sqrt(0.01 / std::abs(strain)), Quantity::time, ".2g") +
                         " or less") +
            (checked.has_open_sides() ? ", and leave a way out for what flows in" : ""));
  }
}

void ImmiscibleControl::forget() {
  FluidControl::forget();
  warning_ = fault_ = std::nullopt;
}

void ImmiscibleControl::save(nlohmann::ordered_json& header) const {
  const MixtureSums start = over_all_ranks(own_start_);
  header["immiscible"] = {{"amount", start.amount},
                          {"volume", start.volume},
                          {"pressure_in_gas", start.in_gas},
                          {"pressure_in_liquid", start.in_liquid}};
}

std::optional<std::string> ImmiscibleControl::restore(const nlohmann::ordered_json& header) {
  const auto& saved = header.at("immiscible");
  own_start_ = {};
  if (run().ranks.is_first())
    own_start_ = {saved.at("amount"), saved.at("volume"), saved.at("pressure_in_gas"),
                  saved.at("pressure_in_liquid")};
  warning_ = fault_ = std::nullopt;
  return std::nullopt;
}

}  // namespace meniscus::detail
