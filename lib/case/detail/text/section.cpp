#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <meniscus/case/detail/text/section.hpp>

namespace meniscus::detail {
namespace {

using Kind = Entry::Kind;

/// Returns the smallest number of insertions, deletions, substitutions and swaps of adjacent
/// characters that turn one string into the other.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      d[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      d[i][j] = std::min(
          {d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d.back().back();
}

std::string suggestion(const std::string& unknown, const Keys& keys) {
  const std::string typed = folded(unknown.substr(0, 64));
  const auto distance = [&](const std::string& key) {
    const bool is_part = typed.size() >= 4 && folded(key).find(typed) != std::string::npos;
    return is_part ? 1 : edit_distance(typed, folded(key));
  };
  const std::string& nearest =
      *std::min_element(keys.begin(), keys.end(),
                        [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  if (distance(nearest) <= 1 + typed.size() / 4) return fmt::format("did you mean {}?", nearest);
  return fmt::format("use one of {}", fmt::join(keys, ", "));
}

}  // namespace

const Entry* Section::find(const std::string& key) const {
  return entry_ == nullptr ? nullptr : entry_->find(key);
}

void Section::fail(const std::string& key, const std::string& message) const {
  throw InputError(fmt::format("{}: {}", origin_of(key), message));
}

void Section::refuse(const Entry& entry, const std::string& wanted) const {
  const char* quote = entry.kind == Kind::text ? "\"" : "";
  throw InputError(fmt::format("{}: {}{}{} is {}{:.80}{}: give {}", entry.origin, name_,
                               name_.empty() ? "" : ".", entry.key, quote, entry.text, quote,
                               wanted));
}

Section Section::table(const std::string& key) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return {root_, nullptr, key, origin_};
  if (entry->kind != Kind::table) refuse(*entry, fmt::format("one table, headed [{}]", key));
  return {root_, entry, key, entry->origin};
}

std::vector<Section> Section::tables(const std::string& key) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return {};
  if (entry->kind != Kind::list) return {table(key)};
  std::vector<Section> sections;
  for (const Entry& member : entry->members) {
    if (member.kind != Kind::table) refuse(member, fmt::format("tables, each headed [[{}]]", key));
    sections.push_back({root_, &member, key, member.origin});
  }
  return sections;
}

void Section::allow(const Keys& keys,
                    const std::function<std::string(const std::string&)>& fix_for) const {
  if (entry_ == nullptr) return;
  for (const Entry& member : entry_->members) {
    if (std::any_of(keys.begin(), keys.end(),
                    [&](const auto& key) { return find(key) == &member; }))
      continue;
    const std::string fix = fix_for ? fix_for(member.key) : "";
    throw InputError(fmt::format("{}: {:.80} is not known {}: {}", member.origin, member.key,
                                 name_.empty() ? "as a table" : "in [" + name_ + "]",
                                 fix.empty() ? suggestion(member.key, keys) : fix));
  }
}

double Section::number_of(const Entry& entry) const {
  if (entry.kind != Kind::number || !std::isfinite(entry.number)) {
    refuse(entry, "a finite number such as 0.5, without quotes");
  }
  return entry.number;
}

Index Section::count_of(const Entry& entry) const {
  const double value = number_of(entry);
  // A count that a script has found by dividing two lengths has a round-off.
  if (value < 0 || value > 1e15 ||
      std::abs(value - std::round(value)) > std::min(1e-14 * value, 1e-6))
    refuse(entry,
           "a whole number from 0 to 1e15, since this is a count; a size is in nodes, also with "
           "[units]");
  return std::llround(value);
}

bool Section::flag_of(const Entry& entry) const {
  const Names<bool> names{{true, "true", {"1", "yes", "on"}}, {false, "false", {"0", "no", "off"}}};
  if (const auto flag = choice_named(entry.text, names); flag && entry.text != "-1") return *flag;
  refuse(entry, "true or false");
}

void Section::choose(const std::string& key, const std::function<bool(std::string_view)>& accept,
                     const Keys& wanted) const {
  const Entry& entry = *find(key);
  if (!accept(entry.text)) refuse(entry, fmt::format("{}", fmt::join(wanted, " or ")));
}

bool Section::has_number(const std::string& key) const {
  return has(key) && find(key)->kind == Kind::number;
}

std::size_t Section::entries_in(const std::string& key) const {
  return has(key) && find(key)->kind == Kind::list ? find(key)->members.size() : 0;
}

std::optional<double> Section::number(const std::string& key) const {
  return has(key) ? std::optional(number_of(*find(key))) : std::nullopt;
}

std::optional<Index> Section::count(const std::string& key) const {
  return has(key) ? std::optional(count_of(*find(key))) : std::nullopt;
}

std::optional<bool> Section::flag(const std::string& key) const {
  return has(key) ? std::optional(flag_of(*find(key))) : std::nullopt;
}

std::optional<std::string> Section::text(const std::string& key, const char* wanted) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  if (entry->kind != Kind::text || entry->text.empty()) refuse(*entry, wanted);
  return entry->text;
}

std::optional<std::filesystem::path> Section::path(const std::string& key,
                                                   const std::filesystem::path& folder) const {
  if (!has(key)) return std::nullopt;
  std::string name = text(key, "a file's name, in quotes").value();
  const std::filesystem::path base = origin_of(key).rfind("--set ", 0) == 0 ? "" : folder;
  std::error_code unreachable;
  if (!std::filesystem::exists(base / name, unreachable)) {
    // A case file that was written on Windows may have backslashes in its paths.
    std::replace(name.begin(), name.end(), '\\', '/');
  }
  return base / name;
}

std::optional<std::vector<Index>> Section::counts(const std::string& key) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  if (entry->kind != Kind::list) refuse(*entry, "a list such as [256, 128]");
  std::vector<Index> values;
  values.reserve(entry->members.size());
  for (const Entry& member : entry->members) values.push_back(count_of(member));
  return values;
}

std::optional<std::vector<double>> Section::numbers(const std::string& key) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  if (entry->kind == Kind::number) return std::vector{number_of(*entry)};
  if (entry->kind != Kind::list || entry->members.empty()) refuse(*entry, "a list such as [1, 2]");
  std::vector<double> values;
  values.reserve(entry->members.size());
  for (const Entry& member : entry->members) values.push_back(number_of(member));
  return values;
}

std::optional<Vector> Section::vector(const std::string& key, int dimension) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  if (entry->kind != Kind::list || static_cast<int>(entry->members.size()) != dimension) {
    refuse(*entry, fmt::format("a list of {} numbers, one for each axis", dimension));
  }
  Vector value{};
  for (int a = 0; a < dimension; ++a) value[a] = number_of(entry->members[a]);
  return value;
}

std::optional<std::array<bool, 3>> Section::flags(const std::string& key, int dimension) const {
  const Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  const bool is_list = entry->kind == Kind::list;
  if (is_list && static_cast<int>(entry->members.size()) != dimension) {
    refuse(*entry, fmt::format("true or false for each of the {} axes", dimension));
  }
  std::array<bool, 3> value{};
  for (int a = 0; a < dimension; ++a) value[a] = flag_of(is_list ? entry->members[a] : *entry);
  return value;
}

}  // namespace meniscus::detail
