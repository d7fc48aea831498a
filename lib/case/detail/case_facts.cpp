#include <algorithm>
#include <fstream>
#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/case/detail/case_facts.hpp>
#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

void add_values(const Entry& entry, const std::string& name, Facts& facts) {
  if (folded(entry.key) == "file") return;
  if (entry.kind == Entry::Kind::number) {
    facts.emplace_back(name, fmt::to_string(entry.number));
  } else if (entry.kind != Entry::Kind::table && entry.kind != Entry::Kind::list) {
    facts.emplace_back(name, folded(entry.text));
  }
  for (std::size_t i = 0; i < entry.members.size(); ++i) {
    const Entry& member = entry.members[i];
    std::string key = entry.kind == Entry::Kind::list ? fmt::to_string(i + 1) : member.key;
    for (char& letter : key) letter = letter == '-' ? '_' : static_cast<char>(std::tolower(letter));
    add_values(member, name.empty() ? key : fmt::format("{}.{}", name, key), facts);
  }
}

std::string checksum_of(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return fmt::format("a file with the checksum {:016x}",
                     checksum_of_bytes(std::istreambuf_iterator<char>(file), {}));
}

}  // namespace

Facts facts_of(const Entry& document, const ParameterTables& tables,
               const std::filesystem::path& folder) {
  Facts facts;
  add_values(document, "", facts);
  for (const ParameterTable& table : tables) {
    for (const Parameter& parameter : table.parameters) {
      if (parameter.scope != Scope::rank) continue;
      const auto is_this = [&](const auto& fact) {
        return is_same_name(fact.first, table.name + '.' + parameter.key);
      };
      facts.erase(std::remove_if(facts.begin(), facts.end(), is_this), facts.end());
    }
  }
  for (const char* table : {"solid", "liquid", "gas"}) {
    int number = 0;
    for (const Section& body : Section(document).tables(table)) {
      const std::string name = fmt::format("{}.{}.file", table, ++number);
      const auto file = body.path("file", folder);
      if (file && !is_image(body)) facts.emplace_back(name, checksum_of(*file));
    }
  }
  return facts;
}

}  // namespace meniscus::detail
