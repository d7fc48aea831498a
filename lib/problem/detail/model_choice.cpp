#include <fmt/format.h>

#include <algorithm>
#include <meniscus/problem/detail/model_choice.hpp>

namespace meniscus::detail {
namespace {

/// The table and the key of something that a problem has.
using Given = std::optional<std::pair<std::string, std::string>>;

template <class Part>
Given changed_parameter_of(FluidModel model, Part part) {
  Part untouched;
  const ParameterTable table = parameters_of(part), defaults = parameters_of(untouched);
  for (std::size_t i = 0; i < table.parameters.size(); ++i) {
    const Parameter& parameter = table.parameters[i];
    if (parameter.model == model && parameter.values(0) != defaults.parameters[i].values(0))
      return std::pair(table.name, parameter.key);
  }
  return std::nullopt;
}

Given anything_only_for(FluidModel model, const Problem& problem) {
  if (Given found = changed_parameter_of(model, problem.fluid)) return found;
  if (Given found = changed_parameter_of(model, problem.scheme)) return found;
  if (model == FluidModel::immiscible) return std::nullopt;
  if (problem.initial.noise != 0) return std::pair("initial", "noise");
  if (problem.domain.wall.density) return std::pair("domain", "wall_density");
  const auto has_density = [](const auto& owner) { return owner.wall.density.has_value(); };
  if (std::any_of(problem.solids.begin(), problem.solids.end(), has_density))
    return std::pair("solid", "wall_density");
  if (std::any_of(problem.sides.begin(), problem.sides.end(), has_density))
    return std::pair("side", "wall_density");
  return std::nullopt;
}

}  // namespace

FluidModel default_model_in_si(const Problem& problem) {
  const bool changes_phase = problem.heat || std::holds_alternative<double>(problem.initial.fill) ||
                             anything_only_for(FluidModel::pseudopotential, problem);
  return changes_phase ? FluidModel::pseudopotential : FluidModel::immiscible;
}

void refuse_other_model(const Problem& problem) {
  const bool mixes = !is_immiscible(problem.fluid);
  if (!mixes && problem.heat) {
    throw ParameterError("fluid", "model",
                         "the immiscible model has no heat: remove [heat], or give fluid.model = "
                         "\"pseudopotential\" for a liquid and its own vapour");
  }
  if (!mixes && std::holds_alternative<double>(problem.initial.fill)) {
    throw ParameterError("initial", "fill",
                         "initial.fill is a density, and those of the immiscible model are fixed: "
                         "give \"liquid\" or \"gas\"");
  }
  const FluidModel other = mixes ? FluidModel::immiscible : FluidModel::pseudopotential;
  if (const Given found = anything_only_for(other, problem))
    refuse_as_foreign(found->first, found->second, other);
}

void refuse_as_foreign(const std::string& table, const std::string& key, FluidModel owner) {
  const std::string message =
      fmt::format("{0}.{1} belongs to the {2} model: remove it, or give fluid.model = \"{2}\"{3}",
                  table, key, name_of(owner, model_names()),
                  key == "liquid_density" || key == "gas_density"
                      ? ", or move it under [units], which makes the whole case SI"
                      : "");
  if (table == "solid" || table == "side") throw ParameterError("fluid", "model", message);
  throw ParameterError(table, key, message);
}

}  // namespace meniscus::detail
