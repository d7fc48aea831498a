#pragma once

#include <fmt/format.h>

#include <meniscus/meniscus.hpp>
#include <nlohmann/json.hpp>

// These helpers provide the descriptions that the programs put into their summaries.

namespace meniscus::apps {

using Json = nlohmann::ordered_json;

inline Json describe(const Simulation& simulation) {
  return Json::parse(parameters_as_json(simulation));
}

inline Json describe(const Properties& properties) {
  return Json::parse(parameters_as_json(properties));
}

inline Json describe(const Coexistence& phases) {
  return {{"gas_density", phases.gas_density},
          {"liquid_density", phases.liquid_density},
          {"pressure", phases.pressure}};
}

inline Json or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

/// If the fluid has one phase, throws an InputError which says that `user` needs two.
inline TwoPhaseProperties two_phase_of(const Properties& properties, const std::string& user) {
  if (properties.two_phase) return *properties.two_phase;
  throw InputError(
      fmt::format("{} needs two phases, but the fluid is not below its critical point: give a "
                  "--reduced-temperature below 1",
                  user));
}

}  // namespace meniscus::apps
