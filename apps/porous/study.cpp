#include "study.hpp"

#include <algorithm>
#include <map>

#include "common/commands/case_units.hpp"
#include "sample.hpp"

namespace meniscus::apps {
namespace {

Quantity quantity_of(const std::string& name) {
  static const std::map<std::string, Quantity> quantities{
      {"permeability", Quantity::area},
      {"permeability_so_far", Quantity::area},
      {"liquid_permeability", Quantity::area},
      {"gas_permeability", Quantity::area},
      {"capillary_pressure", Quantity::pressure},
      {"capillary_time", Quantity::time},
      {"surface_tension", Quantity::surface_tension},
      {"interface_width", Quantity::length},
      {"liquid_density", Quantity::density},
      {"gas_density", Quantity::density},
      {"liquid_viscosity", Quantity::dynamic_viscosity},
      {"gas_viscosity", Quantity::dynamic_viscosity},
      {"force", Quantity::force_density},
      {"max_speed", Quantity::velocity}};
  const auto found = quantities.find(name);
  return found == quantities.end() ? Quantity::number : found->second;
}

}  // namespace

Study::Study(const std::string& command, const std::string& description, bool needs_fluid)
    : command_(command),
      app_("meniscus-porous " + command, description),
      given_(app_),
      stop_(app_) {
  given_.needs_fluid = needs_fluid;
  app_.flags().option("--axis", "x|y|z", "Direction of the flow (default x)",
                      [this](const std::string& word) {
                        const std::size_t place = std::string("xyzXYZ").find(word);
                        if (word.size() != 1 || place == std::string::npos)
                          throw InputError(fmt::format("--axis is \"{}\": give x, y or z", word));
                        axis_ = static_cast<int>(place % 3);
                      });
}

int Study::run(int argc, char** argv, const std::function<ExitStatus()>& body) {
  return app_.run(argc, argv, [&] {
    start();
    return body();
  });
}

void Study::start() {
  input_ = given_.read_and_start(app_, '-' + command_);
  if (input_.problem.heat) {
    throw InputError(
        "the case has [heat], but these curves are measured at one temperature: remove [heat] and "
        "its keys, or give the case to meniscus run");
  }
  if (axis_ >= static_cast<int>(input_.problem.domain.size.size()))
    throw InputError("--axis is z, but the case has two dimensions: give x or y");
  // The flows are so slow that single precision would round their forces away.
  input_.execution.precision = Precision::float64;
  sample_ = bare_sample(input_.problem, axis_);
  for (const Side& side : input_.problem.sides) {
    const bool is_closed = side.type == SideType::wall || side.type == SideType::symmetry;
    if (is_closed || static_cast<int>(side.at) / 2 == axis_) continue;
    app_.warn(fmt::format(
        "the open side at {} lies beside the flow along {}, and is taken as a wall: if the flow "
        "should pass through it, change --axis",
        name_of(side.at, side_place_names()), axis_name()));
  }
  if (input_.has_padded_solid && !sample_.has_earlier_defaults) {
    throw InputError(
        "the layers that pad adds would count as part of the sample, and make it seem more porous "
        "and permeable: remove pad, since this program opens the sample's ends itself");
  }
  if (app_.resumes()) notes_ = Json::parse(app_.folder().notes_to_resume(app_.program()));
  fix_setting("--axis", std::string(1, axis_name()));
  // Another machine may find the units with another round-off.
  for (const Quantity quantity : {Quantity::length, Quantity::time, Quantity::density})
    fix_setting("the lattice's unit in " + symbol_of(quantity),
                amount(1, quantity, input_.problem, 9));
}

void Study::fix_setting(const std::string& name, const Json& value) {
  Json& settings = notes_["settings"];
  if (settings.contains(name) && settings[name] != value) {
    throw InputError(
        fmt::format("the run began with {} {}, and now has {}: resume it with the same flags and "
                    "case, or start anew",
                    name, settings[name].dump(), value.dump()));
  }
  settings[name] = value;
}

Settings Study::settings() const {
  Settings settings = app_.settings();
  settings.insert(settings.end(),
                  {{"run.steps", fmt::to_string(input_.steps)},
                   {"run.accelerate", fmt::to_string(!input_.steady || input_.steady->accelerate)},
                   {"run.schedule", name_of(input_.execution.schedule, schedule_names())},
                   {"run.storage", name_of(input_.execution.storage, storage_names())}});
  return settings;
}

Json Study::in_case_units(Json results) const {
  for (const auto& [name, value] : results.items()) {
    if (value.is_number_float()) {
      value = value.get<double>() * unit_of(quantity_of(name), input_.problem.units);
    } else if (value.is_structured() && name != "parameters") {
      value = in_case_units(value);
    }
  }
  return results;
}

HistoryRow Study::in_case_units(HistoryRow row) const {
  for (auto& [name, value] : row) value *= unit_of(quantity_of(name), input_.problem.units);
  return row;
}

Json Study::summary() const {
  return {{"case", input_.path.string()},
          {"axis", std::string(1, axis_name())},
          {"seconds", clock_.seconds()}};
}

void Study::write_curve(const Json& points) {
  if (points.empty()) {
    if (app_.is_first()) std::filesystem::remove(app_.result(curve_file));
    return;
  }
  std::vector<Column> columns;
  for (const auto& member : points.front().items()) {
    Column column{member.key(), {}};
    for (const Json& point : in_case_units(points)) {
      const Json& value = point.at(member.key());
      column.values.push_back(value.is_boolean() ? static_cast<double>(value.get<bool>())
                                                 : value.get<double>());
    }
    columns.push_back(column);
  }
  app_.write_csv(curve_file, columns);
}

std::string Study::no_path_text(bool joins_ends) const {
  const bool is_periodic = joins_ends && sample_.domain.periodic.at(axis_);
  return fmt::format("no path crosses the sample along {}: check which values are solid{}",
                     axis_name(),
                     is_periodic ? ", and make domain.periodic false along that axis if the "
                                   "sample's two ends do not match"
                                 : ", or try another --axis");
}

}  // namespace meniscus::apps
