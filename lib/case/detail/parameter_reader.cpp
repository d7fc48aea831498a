#include <algorithm>
#include <cmath>
#include <map>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>
#include <meniscus/problem/detail/si/to_lattice.hpp>

namespace meniscus::detail {
namespace {

/// Reads a key that is present, in the way that the type of its slot calls for.
struct SlotReader {
  void operator()(double* value) const { *value = section.number(key).value(); }
  void operator()(std::optional<double>* value) const { *value = section.number(key); }
  void operator()(bool* value) const { *value = section.flag(key).value(); }
  void operator()(Index* value) const { *value = section.count(key).value(); }
  void operator()(std::uint64_t* value) const { *value = section.count(key).value(); }
  void operator()(Vector* value) const { *value = section.vector(key, dimension).value(); }
  void operator()(std::array<bool, 3>* value) const {
    *value = section.flags(key, dimension).value();
  }
  void operator()(std::vector<Index>* value) const { *value = section.counts(key).value(); }
  void operator()(std::optional<std::filesystem::path>* value) const {
    *value = section.path(key, folder);
  }

  void operator()(Coordinates* value) const {
    const Vector given = section.vector(key, dimension).value();
    for (int a = 0; a < dimension; ++a) {
      if (given[a] != std::floor(given[a]) || std::abs(given[a]) > 1e15)
        section.fail(key,
                     fmt::format("{}.{} counts nodes: give whole numbers", section.name(), key));
      (*value)[a] = static_cast<Index>(given[a]);
    }
  }

  void operator()(const ChoiceSlot& choice) const {
    if (choice.set_number && section.has_number(key))
      return choice.set_number(section.number(key).value());
    Keys wanted = choice.words;
    if (choice.set_number) wanted.push_back(choice.number_meaning);
    section.choose(key, choice.choose, wanted);
  }

  const Section& section;
  const std::string& key;
  int dimension;
  const std::filesystem::path& folder;
};

void refuse_other_units(const Section& section, const Parameter& parameter) {
  const std::string &key = parameter.key, &si_key = parameter.si_key;
  const bool is_time = parameter.quantity == Quantity::time;
  if (!section.is_si()) {
    if (!is_time || !section.has(si_key)) return;
    section.fail(si_key,
                 fmt::format("{}.{} is in seconds, which needs [units]: add that table, or give {}",
                             section.name(), si_key, key));
  }
  if (!section.has(key)) return;
  if (section.has(si_key))
    section.fail(key, fmt::format("{} replaces {}: give one of them", si_key, key));
  if (is_time && std::fmod(section.number(key).value(), 1) == 0) return;
  section.fail(key, fmt::format("{}.{} is not in SI: give {} instead, in {}", section.name(), key,
                                si_key, symbol_of(parameter.quantity)));
}

}  // namespace

Keys keys_for(const Section& section, const std::vector<Parameter>& parameters) {
  Keys keys;
  for (const Parameter& parameter : parameters) {
    if (!parameter.si_source.empty() && section.is_si() && section.has_number(parameter.key))
      section.blaming(parameter.key, [&] { refuse_as_chosen(section.name(), parameter); });
    if (!parameter.si_key.empty()) refuse_other_units(section, parameter);
    keys.push_back(key_in(section, parameter));
  }
  return keys;
}

const std::string& key_in(const Section& section, const Parameter& parameter) {
  const bool takes_si = !parameter.si_key.empty() && section.is_si() && !section.has(parameter.key);
  return takes_si ? parameter.si_key : parameter.key;
}

void refuse_unknown_keys(const Section& root, const ParameterTables& tables, Keys other_tables) {
  const auto fix_for = [&](const std::string& key) -> std::string {
    StatedUnits stated;
    for (const Parameter& parameter : parameters_of(stated).parameters) {
      const bool is_of_fluid_too = parameter.key == "surface_tension" && !root.has("units");
      if (is_same_name(key, parameter.key) && !is_of_fluid_too)
        return "move it under [units], which makes the whole case SI";
    }
    if (root.has("units") && is_same_name(key, "viscosity"))
      return "give liquid_viscosity and gas_viscosity under [units]";
    if (is_same_name(key, "viscosity"))
      return "give tau = 3 viscosity + 0.5 under [fluid], in lattice units";
    if (is_same_name(key, "reduced_temperature") || is_same_name(key, "temperature")) {
      return root.has("heat") ? "give reduced_temperature under [fluid], or for a wall or a region"
                              : "move it under [fluid]";
    }
    if (is_same_name(key, "conductivity") || is_same_name(key, "thermal_conductivity"))
      return "give liquid_diffusivity and gas_diffusivity under [heat], in lattice units";
    for (const ParameterTable& table : tables) {
      for (const Parameter& parameter : table.parameters) {
        if (is_same_name(key, parameter.key) || is_same_name(key, key_in(root, parameter)))
          return "move it under [" + table.name + "]";
      }
    }
    return "";
  };
  for (const ParameterTable& table : tables) other_tables.push_back(table.name);
  root.allow(other_tables, fix_for);
  for (const ParameterTable& table : tables)
    root.table(table.name).allow(keys_for(root.table(table.name), table.parameters), fix_for);
}

void read_parameters(const Section& section, const std::vector<Parameter>& parameters,
                     int dimension, const std::filesystem::path& folder) {
  for (const Parameter& parameter : parameters) {
    const std::string& key = key_in(section, parameter);
    if (section.has(key) && (key == parameter.key || parameter.quantity != Quantity::time))
      std::visit(SlotReader{section, key, dimension, folder}, parameter.slot);
  }
}

void read_times(const Section& section, const std::vector<Parameter>& parameters,
                const Units& units) {
  for (const Parameter& parameter : parameters) {
    const std::string& key = parameter.si_key;
    if (parameter.quantity != Quantity::time || !section.has(key)) continue;
    const double seconds = section.number(key).value();
    const Index steps = section.blaming(
        key, [&] { return steps_of_time(seconds, units, section.name() + '.' + key); });
    if (Index* const* count = std::get_if<Index*>(&parameter.slot)) {
      **count = steps;
    } else {
      *std::get<std::optional<double>*>(parameter.slot) = to_lattice(seconds, units.time_step);
    }
  }
}

void require_given(const Section& section, const Parameter& parameter) {
  const std::string& key = key_in(section, parameter);
  if (!parameter.example.empty() && !section.has(key))
    section.fail_as_missing(key, key == parameter.key ? parameter.example : "0.01");
}

void throw_with_line(const Section& root, const ParameterTables& tables,
                     const std::string& message) {
  std::map<std::size_t, std::pair<std::string, std::string>> mentions;
  for (const ParameterTable& table : tables) {
    const Section section = root.table(table.name);
    for (const Parameter& parameter : table.parameters) {
      const std::string& key = key_in(section, parameter);
      const std::size_t place = std::min(message.find(table.name + '.' + parameter.key),
                                         message.find(table.name + '.' + key));
      if (place != std::string::npos && section.has(key)) mentions[place] = {table.name, key};
    }
  }
  // A default of [heat] may be at fault, and has no line of its own.
  if (mentions.empty() && root.has("units") && message.find("units.") != std::string::npos)
    root.fail("units", message);
  if (mentions.empty()) root.fail(message.find("heat") != std::string::npos ? "heat" : "", message);
  const auto& [table, key] = mentions.begin()->second;
  root.table(table).fail(key, message);
}

}  // namespace meniscus::detail
