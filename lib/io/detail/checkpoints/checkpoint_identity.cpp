#include <fmt/format.h>

#include <meniscus/io/detail/checkpoints/checkpoint_identity.hpp>

namespace meniscus::detail {
namespace {

/// Only what the checkpoint records is compared, so that a later release may describe more.
void require_same(const Json& saved, const Json& now, const std::string& key,
                  const std::filesystem::path& path) {
  if (saved.is_object() && now.is_object()) {
    for (const auto& [name, value] : saved.items()) {
      require_same(value, now.value(name, Json()),
                   key.empty() ? name : fmt::format("{}.{}", key, name), path);
    }
  } else if (saved.is_array() && now.is_array() && saved.size() == now.size()) {
    for (std::size_t i = 0; i < saved.size(); ++i) {
      require_same(saved[i], now[i], fmt::format("{}[{}]", key, i), path);
    }
  } else if (!agree(saved, now)) {
    throw InputError(
        fmt::format("{} is of another problem: its {} is {}, and this run's is {}. Give the same "
                    "problem, name the right run's checkpoint or --out, or start anew",
                    path.string(), key, saved.dump(), now.dump()));
  }
}

/// Whether gravity's reference density is left to its default, and was so in the checkpoint's run.
/// It then follows from that run's start, and is not compared. Where the header has no start, the
/// default was the gas density for one phase too.
bool shares_default_reference(const Json& header, const CheckedProblem& checked) {
  if (checked.problem().force.reference_density || !checked.properties().two_phase) return false;
  if (checked.mixture()) return true;
  const Json& saved = header.at("problem").at("force").at("reference_density");
  const Json start = header.value("start", Json());
  if (!start.is_null() &&
      !checked.defaults_to_weightless_gas(start.at("density_min"), start.at("density_max")))
    return saved == 0;
  return agree(saved, checked.model().interface("").phases().gas_density);
}

}  // namespace

Json identity_of(const Solver& solver, const CheckedProblem& checked) {
  const Signature& signature = solver.facts().signature;
  Json identity = describe(checked, solver.execution(), Scope::flow);
  identity["signature"] = {{"solid_nodes", signature.solid_nodes},
                           {"wall_positions", signature.wall_positions},
                           {"wall_velocities", signature.wall_velocities},
                           {"force_field", signature.force_field}};
  if (signature.thin_walls != 0) identity["signature"]["thin_walls"] = signature.thin_walls;
  if (checked.has_open_sides()) identity["signature"]["openings"] = signature.openings;
  return identity;
}

FluidModel model_in(const Json& header) {
  return header.contains("immiscible") ? FluidModel::immiscible : FluidModel::pseudopotential;
}

bool agree(const Json& saved, const Json& now) {
  if (!saved.is_number_float() || !now.is_number()) return saved == now;
  return std::abs(saved.get<double>() - now.get<double>()) <= 1e-8 * std::abs(saved.get<double>());
}

CheckedProblem problem_to_resume(const Json& header, const Solver& solver,
                                 const std::filesystem::path& path) {
  if (header.contains("heat") && !solver.checked().thermal()) {
    throw InputError(fmt::format(
        "{} is of a run with heat, and this one has none: give the same [heat], or start anew",
        path.string()));
  }
  Json saved = header.at("problem");
  const std::string model = name_of(model_in(header), model_names());
  if (model_in(header) != solver.checked().properties().fluid.model) {
    throw InputError(fmt::format("{} is of the {} model: give fluid.model = \"{}\", or start anew",
                                 path.string(), model, model));
  }
  // A checkpoint without this key has one relaxation time.
  const Json gas_tau = saved.at("fluid").value("gas_tau", saved.at("fluid").at("tau"));
  saved["fluid"]["gas_tau"] = gas_tau;
  if (!saved.contains("sides")) saved["sides"] = Json::array();
  CheckedProblem resumed = solver.checked();
  resumed.set_earlier_defaults(!header.contains(defaults_key),
                               saved.at("scheme").value("source", "") == "improved");
  Json identity = identity_of(solver, resumed);
  if (!identity.contains("sides")) identity["sides"] = Json::array();
  if (shares_default_reference(header, resumed))
    identity["force"]["reference_density"] = saved.at("force").at("reference_density");
  require_same(saved, identity, "", path);
  return resumed;
}

}  // namespace meniscus::detail
