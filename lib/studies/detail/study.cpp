#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <meniscus/case/detail/folder/open_folder.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/studies/detail/sample.hpp>
#include <meniscus/studies/detail/study.hpp>

namespace meniscus::detail::studies {
namespace {

constexpr const char* curve_file = "curve.csv";

Quantity quantity_of_result(const std::string& name) {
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

Study::Study(const std::string& command, const Case& of_case, const porous::Options& given)
    : program("meniscus-porous " + command),
      input(of_case),
      options(given),
      ranks(given.distribution.communicator),
      axis(given.axis),
      resumes(given.earlier_results == EarlierResults::resume),
      writes(ranks.any(ranks.is_first() && !given.out.empty())),
      words(input.problem.units),
      sample(bare_sample(input.problem, axis)),
      folder(writes ? ResultFolder(given.out, given.earlier_results, ranks.communicator(),
                                   input.inputs)
                    : OpenFolder::none()),
      settings(given.settings) {
  check_case();
  settings.insert(settings.end(),
                  {{"run.steps", fmt::to_string(input.steps)},
                   {"run.accelerate", fmt::to_string(!input.steady || input.steady->accelerate)}});
  Facts facts = settings;
  facts.emplace_back(
      "the study", fmt::format("{} along {}{}", command, axis_name(), resumes ? ", resumed" : ""));
  require_agreement(ranks, facts, "give every rank the same case and options");
  settings.insert(settings.end(),
                  {{"run.schedule", name_of(input.execution.schedule, schedule_names())},
                   {"run.storage", name_of(input.execution.storage, storage_names())}});

  if (resumes && !writes)
    throw InputError("there is nothing to resume: give the earlier run's --out");
  if (resumes) notes = parse_json(folder.notes_to_resume(program));
  fix_setting("--axis", std::string(1, axis_name()));
  // Another machine may find the units with another round-off.
  for (const Quantity quantity : {Quantity::length, Quantity::time, Quantity::density})
    fix_setting("the lattice's unit in " + symbol_of(quantity), words.amount(1, quantity, ".9g"));
}

void Study::check_case() {
  for (const std::string& warning : input.warnings) warn(warning);
  if (input.problem.heat) {
    throw InputError(
        "the case has [heat], but these curves are measured at one temperature: remove [heat] and "
        "its keys, or give the case to meniscus run");
  }
  if (axis < 0 || axis > 2) throw InputError(fmt::format("the axis is {}: give 0, 1 or 2", axis));
  if (axis >= Grid(sample.domain).dimension())
    throw InputError("--axis is z, but the case has two dimensions: give x or y");
  for (const Side& side : input.problem.sides) {
    if (!is_open(side.type) || axis_of(side.at) == axis) continue;
    warn(fmt::format(
        "the open side at {} lies beside the flow along {}, and is taken as a wall: if the flow "
        "should pass through it, change --axis",
        name_of(side.at, side_place_names()), axis_name()));
  }
  if (input.has_padded_solid && !sample.has_earlier_defaults) {
    throw InputError(
        "the layers that pad adds would count as part of the sample, and make it seem more porous "
        "and permeable: remove pad, since the study opens the sample's ends itself");
  }
}

void Study::fix_setting(const std::string& name, const Json& value) {
  Json& fixed = notes["settings"];
  if (fixed.contains(name) && fixed[name] != value) {
    throw InputError(
        fmt::format("the run began with {} {}, and now has {}: resume it with the same options and "
                    "case, or start anew",
                    name, fixed[name].dump(), value.dump()));
  }
  fixed[name] = value;
}

Simulation Study::start(const Problem& problem) const {
  Execution execution = input.execution;
  execution.precision = Precision::float64;
  return {problem, execution, options.distribution};
}

Simulation Study::start_and_warn(const Problem& problem) {
  Simulation simulation = start(problem);
  for (const std::string& warning : simulation.warnings()) warn(warning);
  return simulation;
}

void Study::warn(const std::string& text) {
  if (std::count(warnings_.begin(), warnings_.end(), text) != 0) return;
  warnings_.push_back(text);
  if (options.control.on_warning) options.control.on_warning(text);
}

void Study::report(const std::string& text) const {
  if (options.on_result) options.on_result(text);
}

void Study::show_status(const std::string& text, std::optional<double> done) const {
  if (options.on_status) options.on_status(text, done);
}

std::string Study::no_path_text(bool joins_ends) const {
  const bool is_periodic = joins_ends && sample.domain.periodic.at(axis);
  return fmt::format("no path crosses the sample along {}: check which values are solid{}",
                     axis_name(),
                     is_periodic ? ", and make domain.periodic false along that axis if the "
                                   "sample's two ends do not match"
                                 : ", or try another --axis");
}

double Study::unit_of(const std::string& name) const {
  return meniscus::unit_of(quantity_of_result(name), sample.units);
}

Json Study::in_case_units(Json results) const {
  for (const auto& [name, value] : results.items()) {
    if (value.is_number_float()) value = value.get<double>() * unit_of(name);
    if (value.is_structured() && name != "parameters") value = in_case_units(value);
  }
  return results;
}

Summary Study::summary_of(const Json& results) const {
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - options.start;
  Json summary = {{"case", input.path.string()},
                  {"axis", std::string(1, axis_name())},
                  {"seconds", taken.count()}};
  summary.update(in_case_units(results));
  return {program, to_line(summary), warnings_};
}

void Study::begin_curve() {
  if (input.steps <= 0)
    throw InputError("run.steps is 0: give the most steps to take for each point, such as 100000");
  folder.require_free(curve_file);
  notes.emplace("points", Json::array());
}

void Study::write_curve() {
  if (!writes || !ranks.is_first()) return;
  std::string text;
  for (const Json& point : in_case_units(notes["points"])) {
    std::vector<std::string> names;
    std::vector<double> values;
    for (const auto& [name, value] : point.items()) {
      names.push_back(name);
      values.push_back(value.is_boolean() ? (value == true ? 1 : 0) : value.get<double>());
    }
    if (text.empty()) text = fmt::format("{}\n", fmt::join(names, ","));
    text += fmt::format("{}\n", fmt::join(values, ","));
  }
  if (text.empty()) {
    std::filesystem::remove(folder.file(curve_file));
  } else {
    folder.write_text(curve_file, text);
  }
}

porous::Result Study::finish(Outcome outcome, const Json& results) {
  const Summary summary = summary_of(results);
  announce(folder.write_summary(outcome, summary));
  return {{outcome == Outcome::stopped, results.value("steps", Index{0}), warnings_},
          summary.results,
          results.at("porosity")};
}

void Study::fail(const std::exception& error) {
  announce(
      folder.write_failure(error.what(), {program, "{}", warnings_}, options.control.on_warning));
}

void Study::announce(const std::string& summary) const {
  if (options.on_summary && !summary.empty()) options.on_summary(summary);
}

Json parameters_in(const Simulation& simulation) {
  return describe(Solver::of(simulation).checked(), simulation.execution());
}

}  // namespace meniscus::detail::studies
