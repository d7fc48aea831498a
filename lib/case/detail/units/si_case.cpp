#include <algorithm>
#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/case/detail/units/lattice_fluid.hpp>
#include <meniscus/case/detail/units/si_case.hpp>

namespace meniscus::detail {
namespace {

using Kind = Entry::Kind;

constexpr std::array body_tables{"liquid", "gas", "solid", "side"};

/// Calls `visit` with the entry of every table that has this name.
template <class Document, class Visit>
void for_each_table(Document& document, const std::string& name, const Visit& visit) {
  for (auto& entry : document.members) {
    if (&entry != document.find(name)) continue;
    if (entry.kind == Kind::table) visit(entry);
    for (auto& member : entry.members) {
      if (entry.kind == Kind::list && member.kind == Kind::table) visit(member);
    }
  }
}

Entry* member_of(Entry& table, const std::string& key) {
  return const_cast<Entry*>(table.find(key));
}

/// Rounds to 13 digits, so that a node which lies on a surface in SI does so on the lattice too.
void divide(Entry& entry, double unit) {
  if (entry.kind == Kind::number && std::isfinite(entry.number))
    entry.number = std::strtod(fmt::format("{:.13g}", entry.number / unit).c_str(), nullptr);
  for (Entry& member : entry.members) divide(member, unit);
}

void rename_from_si(Entry& table, const std::string& name, const Parameter& parameter,
                    const Units& units) {
  Entry* const in_si = member_of(table, parameter.si_key);
  const bool is_time = parameter.quantity == Quantity::time;
  if (const Entry* own = table.find(parameter.key)) {
    const bool is_whole = own->number == std::floor(own->number);
    if (in_si == nullptr && is_time && is_whole) return;
    throw InputError(in_si != nullptr
                         ? fmt::format("{}: {} replaces {}: give one of them", own->origin,
                                       parameter.si_key, parameter.key)
                         : fmt::format("{}: {}.{} is not in SI: give {} instead, in {}",
                                       own->origin, name, parameter.key, parameter.si_key,
                                       symbol_of(parameter.quantity)));
  }
  if (in_si == nullptr) return;
  const double unit = unit_of(parameter.quantity, units);
  if (in_si->kind != Kind::number || !(in_si->number >= 0 && in_si->number / unit <= 1e15)) {
    throw InputError(fmt::format("{}: {}.{} is {:.80}: give a number from 0 to {:.2g}, in {}",
                                 in_si->origin, name, parameter.si_key, in_si->text, 0.9e15 * unit,
                                 symbol_of(parameter.quantity)));
  }
  in_si->key = parameter.key;
  divide(*in_si, unit);
  if (std::holds_alternative<Index*>(parameter.slot) && in_si->number > 0)
    in_si->number = std::max(1.0, std::round(in_si->number));
}

void convert(Entry& table, const std::string& name, const std::vector<Parameter>& parameters,
             const Units& units) {
  for (const Parameter& parameter : parameters) {
    if (!parameter.si_key.empty()) {
      rename_from_si(table, name, parameter, units);
    } else if (Entry* entry = member_of(table, parameter.key);
               entry != nullptr && parameter.quantity != Quantity::number) {
      divide(*entry, unit_of(parameter.quantity, units));
    }
  }
}

void convert_body(Entry& table, const std::string& name, const Units& units) {
  // The file of a mesh is in metres unless the case says otherwise.
  if (is_mesh(table) && table.find("scale") == nullptr)
    table.members.push_back({Kind::number, "scale", table.origin, "1", 1});
  for (const auto& [key, quantity] : quantities_of_bodies()) {
    if (Entry* entry = member_of(table, key)) divide(*entry, unit_of(quantity, units));
  }
  if (Entry* repeat = member_of(table, "repeat")) {
    if (Entry* step = member_of(*repeat, "step")) divide(*step, units.spacing);
  }
  // The keys of a side include those of every wall and region.
  Side side;
  convert(table, name, parameters_of(side), units);
}

double magnitude_of(const Entry* entry) {
  if (entry == nullptr || !std::isfinite(entry->number)) return 0;
  double length = entry->kind == Kind::number ? std::abs(entry->number) : 0;
  for (const Entry& member : entry->members) length = std::hypot(length, magnitude_of(&member));
  return length;
}

double highest_speed_in(const Entry& document) {
  double highest = 0;
  const auto include = [&](const Entry& table) {
    const double radius =
        std::max(magnitude_of(table.find("radius")), magnitude_of(table.find("radii")));
    highest = std::max(highest, magnitude_of(table.find("velocity")) +
                                    radius * magnitude_of(table.find("angular_velocity")));
  };
  for_each_table(document, "initial", include);
  for (const char* name : body_tables) for_each_table(document, name, include);
  return highest;
}

void refuse_chosen_keys(const Section& root, const ParameterTable& table) {
  const Section section = root.table(table.name);
  for (const Parameter& parameter : table.parameters) {
    if (parameter.si_source.empty() || !section.has_number(parameter.key)) continue;
    section.fail(
        parameter.key,
        fmt::format("{}.{} is in lattice units, and in a case with [units] it follows from {} "
                    "there: remove it",
                    table.name, parameter.key, parameter.si_source));
  }
}

/// No interface is less than 2 nodes wide, and none is 2 metres wide, so both may be given.
void convert_width(Entry& fluid, double spacing) {
  Entry* const width = member_of(fluid, "interface_width");
  if (width == nullptr || width->kind != Kind::number) return;
  const double given = width->number;
  if (given < 2) divide(*width, spacing);
  if (width->number >= 2 && width->number <= 200) return;
  throw InputError(
      fmt::format("{}: fluid.interface_width is {}: give 2 to 200 nodes, or {:.3g} to {:.3g} m",
                  width->origin, given, 2 * spacing, 200 * spacing));
}

void choose_fluid(const Entry& document, StatedFluid stated, Case& input, bool needs_fluid) {
  const Section root(document);
  const Section units = root.table("units");
  Problem& problem = input.problem;
  if (!needs_fluid && stated.liquid_density == 0) return match_any_fluid(problem, stated.spacing);
  const std::vector<Parameter> of_heat = heat_parameters_of(stated);
  if (problem.heat) {
    require_stated(units, of_heat);
  } else if (std::any_of(of_heat.begin(), of_heat.end(),
                         [&](const Parameter& one) { return units.has(one.key); })) {
    input.warnings.push_back(units.origin_of("") +
                             ": the thermal properties under [units] have no effect: add [heat]");
  }
  const Section scheme = root.table("scheme");
  if (problem.scheme.source == Source::none)
    scheme.fail("source", "[units] needs a source term to tune the fluid: remove scheme.source");
  if (problem.scheme.kelvin_k1 && stated.time_step > 0)
    scheme.fail("k1", "scheme.k1 = \"kelvin\" fixes the time step: remove it, or units.time_step");
  match_fluid(problem, stated,
              {highest_speed_in(document), problem.scheme.kelvin_k1 || problem.heat}, units);
}

}  // namespace

void convert_from_si(Entry& document, const ParameterTables& tables, Case& input,
                     bool needs_fluid) {
  const Section root(document);
  StatedFluid stated = read_stated_fluid(root.table("units"));
  std::vector<Parameter> needed = flow_parameters_of(stated);
  if (!needs_fluid && stated.liquid_density == 0) needed.erase(needed.begin() + 1, needed.end());
  require_stated(root.table("units"), needed);
  for_each_table(document, "fluid", [&](Entry& fluid) { convert_width(fluid, stated.spacing); });
  for (const ParameterTable& table : tables) {
    refuse_chosen_keys(root, table);
    if (table.name == "fluid" || table.name == "scheme")
      read_parameters(root.table(table.name), table.parameters, 0, {});
  }
  choose_fluid(document, stated, input, needs_fluid);

  const Units& units = input.problem.units.value();
  for (const ParameterTable& table : tables) {
    for_each_table(document, table.name,
                   [&](Entry& entry) { convert(entry, table.name, table.parameters, units); });
  }
  for (const char* name : body_tables)
    for_each_table(document, name, [&](Entry& entry) { convert_body(entry, name, units); });
}

void refuse_keys_of_si(const Entry& document, const ParameterTables& tables) {
  for (const ParameterTable& table : tables) {
    for_each_table(document, table.name, [&](const Entry& entry) {
      for (const Parameter& parameter : table.parameters) {
        if (parameter.quantity != Quantity::time) continue;
        if (const Entry* given = entry.find(parameter.si_key)) {
          throw InputError(fmt::format(
              "{}: {}.{} is in seconds, which needs [units]: add that table, or give {}",
              given->origin, table.name, parameter.si_key, parameter.key));
        }
      }
    });
  }
}

}  // namespace meniscus::detail
