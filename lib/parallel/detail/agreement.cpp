#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/support/errors.hpp>
#include <sstream>

#include "meniscus_version.hpp"

namespace meniscus::detail {
namespace {

Bytes packed(const Facts& facts) {
  Bytes bytes;
  for (const auto& [name, value] : facts) bytes.append(name + '\0').append(value + '\0');
  return bytes;
}

Facts unpacked(const Bytes& bytes) {
  Facts facts;
  std::istringstream stream(bytes);
  for (std::string name; std::getline(stream, name, '\0');) {
    std::getline(stream, facts.emplace_back(name, "").second, '\0');
  }
  return facts;
}

/// Returns whether two values agree. Numbers may differ by a relative 1e-8, to allow for round-off.
/// Whole numbers must be equal, because they count steps and nodes.
bool agree(const std::string& a, const std::string& b) {
  if (a == b) return true;
  char* end_of_a = nullptr;
  char* end_of_b = nullptr;
  const double x = std::strtod(a.c_str(), &end_of_a);
  const double y = std::strtod(b.c_str(), &end_of_b);
  if (a.empty() || b.empty() || *end_of_a != '\0' || *end_of_b != '\0') return false;
  const bool whole = x == std::floor(x) && y == std::floor(y);
  return std::abs(x - y) <= (whole ? 0 : 1e-8 * std::abs(x));
}

/// Describes the first difference, or returns an empty text if there is none.
std::string first_difference(const Facts& first, const Facts& own, int rank) {
  const std::map<std::string, std::string> theirs(first.begin(), first.end());
  const std::map<std::string, std::string> ours(own.begin(), own.end());
  const auto value_in = [](const auto& facts, const std::string& name) {
    return facts.count(name) != 0 ? facts.at(name) : std::string("not given");
  };
  for (const Facts* facts : {&first, &own}) {
    for (const auto& fact : *facts) {
      const std::string there = value_in(theirs, fact.first);
      const std::string here = value_in(ours, fact.first);
      if (agree(there, here)) continue;
      return fmt::format("the ranks disagree on {}, which is {} on rank 0 and {} on rank {}",
                         fact.first, there, here, rank);
    }
  }
  return {};
}

}  // namespace

void require_agreement(const Ranks& ranks, const Facts& own, std::string_view fix) {
  if (ranks.alone()) return;
  const Facts first = unpacked(ranks.broadcast(packed(own)));
  for (const std::string& difference : ranks.gather(first_difference(first, own, ranks.own()))) {
    if (!difference.empty()) throw InputError(fmt::format("{}: {}", difference, fix));
  }
}

void require_same_version(const Ranks& ranks) {
  const std::string fix = "build them all from one source";
  require_agreement(ranks, {{"the version", std::string("Meniscus ") + MENISCUS_VERSION}}, fix);
  const std::string commit = MENISCUS_COMMIT;
  // A build from a source archive does not know its commit, so there is nothing to compare.
  if (ranks.any(commit == "unknown")) return;
  require_agreement(ranks, {{"the version", "commit " + commit.substr(0, 10)}}, fix);
}

}  // namespace meniscus::detail
