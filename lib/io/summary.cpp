#include <meniscus/io/detail/description.hpp>
#include <meniscus/io/summary.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <set>

namespace meniscus {

using namespace detail;

std::string parameters_as_json(const Simulation& simulation) {
  return to_text(describe(Solver::of(simulation).checked(), simulation.execution()));
}

std::string parameters_as_json(const Properties& properties) {
  return to_text(describe(properties));
}

std::string summary_as_json(const std::string& program, int ranks, const std::string& results,
                            const std::vector<std::string>& warnings) {
  const Json members = parse_json(results);
  if (!members.is_object())
    throw InputError("the results of a summary are not a JSON object: give one, such as {}");
  Json summary = {{"program", program}};
  summary.update(describe_build());
  summary["ranks"] = ranks;
  summary.update(members);
  summary["warnings"] = std::set<std::string>(warnings.begin(), warnings.end());
  return to_text(summary);
}

}  // namespace meniscus
