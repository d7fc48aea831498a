#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/case/detail/text/normalize_toml.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <set>
#include <sstream>

namespace meniscus::detail {
namespace {

using Kind = Entry::Kind;
using Locate = std::function<std::string(const toml::source_region&)>;

constexpr std::size_t largest_case_file = 1 << 20;
constexpr std::size_t most_parts = 4;  // of the name of a setting, as in solid.1.repeat.count

std::string canonical(const std::string& key) {
  return folded(key) == "centre" ? "center" : folded(key);
}

Entry entry_of(const toml::node& node, const std::string& key, const Locate& locate) {
  Entry entry{Kind::date, key, locate(node.source()), "a date"};
  if (const auto* table = node.as_table()) {
    entry = {Kind::table, key, entry.origin, "a table"};
    for (const auto& [name, value] : *table)
      entry.members.push_back(entry_of(value, std::string(name.str()), locate));
    require_distinct_keys(entry);
  } else if (const auto* list = node.as_array()) {
    entry = {Kind::list, key, entry.origin, fmt::format("a list of {}", list->size())};
    for (const toml::node& value : *list) entry.members.push_back(entry_of(value, key, locate));
  } else if (const auto* text = node.as_string()) {
    entry = {Kind::text, key, entry.origin, text->get()};
  } else if (const auto* flag = node.as_boolean()) {
    entry = {Kind::boolean, key, entry.origin, fmt::to_string(flag->get()),
             flag->get() ? 1.0 : 0.0};
  } else if (node.is_number()) {
    const double number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                            : node.as_floating_point()->get();
    entry = {Kind::number, key, entry.origin, fmt::to_string(number), number};
  }
  return entry;
}

std::string fix_for(const std::string& line, std::string_view fault) {
  if (fault.find("redefine") != std::string_view::npos) {
    return "give each key and [table] once; a repeated shape needs two brackets, as in [[solid]]";
  }
  if (line.find(',') != std::string::npos && line.find('[') == std::string::npos) {
    return "write decimals with a point, and a list in brackets";
  }
  return "write key = value, with text in quotes and lists as [1, 2]";
}

/// Anything that is not a TOML value is taken as text, since the shell has removed its quotes.
Entry parse_value(const std::string& key, const std::string& value, const std::string& origin) {
  try {
    const toml::table table = toml::parse(strict_toml("value = " + value, origin));
    if (table.size() == 1 && (value.find('#') == std::string::npos || value[0] == '"')) {
      return entry_of(*table.get("value"), key, [&](const toml::source_region&) { return origin; });
    }
  } catch (const toml::parse_error&) {
  } catch (const InputError&) {
  }
  return {Kind::text, key, origin, value};
}

bool replaces(const std::string& setting, const std::string& key,
              const Alternatives& alternatives) {
  const std::set<std::string> both{canonical(setting), canonical(key)};
  const auto is_this_pair = [&](const auto& pair) {
    return both == std::set{canonical(pair.first), canonical(pair.second)};
  };
  return both.size() == 1 || std::any_of(alternatives.begin(), alternatives.end(), is_this_pair);
}

/// Returns the table that one component of a setting's dotted name refers to.
Entry& table_within(Entry& parent, const std::string& part, const std::string& origin) {
  if (parent.kind == Kind::list) {
    const auto number = static_cast<std::size_t>(std::strtoul(part.c_str(), nullptr, 10));
    if (number >= 1 && number <= parent.members.size()) return parent.members[number - 1];
    throw InputError(
        fmt::format("{0}: there are {1} of [[{2}]]: give the number of one, as in {2}.1.radius",
                    origin, parent.members.size(), parent.key));
  }
  for (Entry& member : parent.members) {
    if (canonical(member.key) == canonical(part)) return member;
  }
  return parent.members.emplace_back(Entry{Kind::table, part, origin, "a table"});
}

void apply_setting(Entry& root, const std::string& setting, const Alternatives& alternatives) {
  const std::string origin = "--set " + setting;
  const std::size_t equals = setting.find('=');
  std::vector<std::string> parts;
  std::istringstream name(setting.substr(0, equals));
  for (std::string part; std::getline(name, part, '.');) parts.push_back(part);
  if (equals == std::string::npos || parts.size() < 2 || parts.size() > most_parts)
    throw InputError(origin + ": write table.key=value, such as fluid.tau=0.8");
  Entry* table = &root;
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    table = &table_within(*table, parts[i], origin);
    // The only table of a list needs no number.
    const bool has_number =
        i + 2 < parts.size() && parts[i + 1].find_first_not_of("0123456789") == std::string::npos;
    if (table->kind == Kind::list && !has_number)
      table = &table_within(*table, table->members.size() == 1 ? "1" : "", origin);
    if (table->kind != Kind::table && table->kind != Kind::list)
      throw InputError(fmt::format("{}: {} is no table: fix the case", origin, parts[i]));
  }
  const auto replaced = [&](const Entry& member) {
    return replaces(parts.back(), member.key, alternatives);
  };
  std::vector<Entry>& members = table->members;
  members.erase(std::remove_if(members.begin(), members.end(), replaced), members.end());
  members.push_back(parse_value(parts.back(), setting.substr(equals + 1), origin));
}

}  // namespace

const Entry* Entry::find(const std::string& name) const {
  const auto found = std::find_if(members.begin(), members.end(), [&](const Entry& member) {
    return canonical(member.key) == canonical(name);
  });
  return found == members.end() ? nullptr : &*found;
}

Entry read_document(const std::filesystem::path& path) {
  const std::string name = path.string();
  const std::string bytes = read_bytes(path, largest_case_file + 1);
  if (bytes.size() > largest_case_file) {
    throw InputError(
        fmt::format("{} is larger than 1 MiB, the limit for a case: put geometry in a mask", name));
  }
  const std::optional<std::string> plain = decoded(bytes);
  if (!plain) throw InputError(fmt::format("{} {}", name, not_utf8));
  const std::string text = strict_toml(*plain, name);
  const Locate locate = [&](const toml::source_region& source) {
    return fmt::format("{}:{}", name, source.begin.line);
  };
  try {
    Entry root = entry_of(toml::parse(text), "", locate);
    root.origin = name;
    return root;
  } catch (const toml::parse_error& error) {
    std::istringstream lines(text);
    std::string line;
    for (std::size_t i = 0; i < error.source().begin.line; ++i) std::getline(lines, line);
    throw InputError(fmt::format("{}: cannot read `{}` ({}): {}", locate(error.source()),
                                 line.substr(0, 80), error.description(),
                                 fix_for(line, error.description())));
  }
}

Entry with_settings(Entry document, const std::vector<std::string>& settings,
                    const Alternatives& alternatives) {
  for (const std::string& setting : settings) apply_setting(document, setting, alternatives);
  return document;
}

void require_distinct_keys(const Entry& table) {
  std::set<std::string> seen;
  for (const Entry& member : table.members) {
    if (seen.insert(canonical(member.key)).second) continue;
    throw InputError(fmt::format("{}: {} is also given at {}: remove one", member.origin,
                                 member.key, table.find(member.key)->origin));
  }
}

}  // namespace meniscus::detail
