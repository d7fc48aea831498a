#include "bench/check.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/simulation.hpp>
#include <meniscus/support/detail/hash.hpp>

#include "bench/problems.hpp"

namespace meniscus::perf {
namespace {

/// Sums of the density, the velocity and the temperature over all nodes, with fixed random weights.
/// Each changes by about the root mean square of a change of its field.
using Fingerprint = std::array<double, 3>;

std::map<std::string, Fingerprint> cpu_results() {
  return {
#include "bench/cpu_results.inc"
  };
}

std::vector<std::pair<std::string, Problem>> check_problems() {
  std::vector<std::pair<std::string, Problem>> all;
  for (const std::vector<Index>& size : {std::vector<Index>{45, 38}, {27, 22, 20}}) {
    const auto add = [&](const char* name, Benchmark benchmark) -> Problem& {
      Problem problem = benchmark_problem(benchmark, size, Source::improved, 0.75);
      problem.initial.regions[0].velocity = {0.02, -0.01, size.size() == 3 ? 0.015 : 0};
      return all.emplace_back(fmt::format("{}-{}d", name, size.size()), problem).second;
    };
    add("channel", Benchmark::channel);
    add("table", Benchmark::table);
    add("heat", Benchmark::heat);
    add("bubble", Benchmark::bubble);
    add("rates", Benchmark::channel).scheme.rates = {1.1, 1.3, 1.5};
    add("gas-tau", Benchmark::channel).fluid.gas_tau = 1.1;
    add("invariant", Benchmark::channel).scheme.source = Source::invariant;
    Problem& both = add("invariant-gas-tau", Benchmark::channel);
    both.scheme.source = Source::invariant;
    both.fluid.gas_tau = 1.1;

    Problem& open = add("open", Benchmark::open);
    open.domain.periodic[1] = false;
    open.sides.push_back({SidePlace::y_min, SideType::symmetry});

    Problem& walls = add("wetting", Benchmark::channel);
    walls.domain.wall = {};
    const auto middle = static_cast<double>(size[1]) / 2;
    walls.solids = {
        {ball({0.6 * static_cast<double>(size[0]), 0.8 * middle, size.size() == 3 ? 9.3 : 0}, 4.4),
         {60}}};
    walls.force.field = [](const Vector& x) { return Vector{1e-7 * x[1], -1e-7 * x[0]}; };
  }
  return all;
}

Fingerprint fingerprint_of(const Problem& problem, const Execution& execution,
                           const Distribution& distribution) {
  Simulation simulation(problem, execution, distribution);
  simulation.advance(41);
  const Fields fields = simulation.fields();
  const detail::Solver& solver = detail::Solver::of(simulation);
  const double scale = std::sqrt(12 / static_cast<double>(solver.fluid_nodes()));
  double density = 0, velocity = 0, temperature = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    const auto weight = [&](int seed) {
      return scale * (detail::random_at(fields.node(i), seed) - 0.5);
    };
    density += weight(3) * fields.density[i];
    for (int a = 0; a < 3; ++a) velocity += weight(a) * fields.velocity[i][a];
    if (!fields.temperature.empty()) temperature += weight(4) * fields.temperature[i];
  }
  solver.ranks().add_up({&density, &velocity, &temperature});
  return {density, velocity, temperature};
}

}  // namespace

std::vector<CheckResult> check_results(Schedule schedule, const Distribution& distribution) {
  const auto stored = cpu_results();
  std::vector<CheckResult> results;
  for (const auto& [name, problem] : check_problems()) {
    for (const Precision precision : {Precision::float64, Precision::float32}) {
      for (const Storage storage : {Storage::dense, Storage::sparse}) {
        CheckResult result{name,
                           {precision, schedule, storage},
                           0,
                           precision == Precision::float64 ? 1e-11 : 1e-4};
        const Fingerprint found = fingerprint_of(problem, result.execution, distribution);
        for (std::size_t i = 0; i < found.size(); ++i) {
          const double difference = std::abs(found[i] - stored.at(name)[i]);
          result.difference =
              std::isnan(difference) ? HUGE_VAL : std::max(result.difference, difference);
        }
        results.push_back(result);
      }
    }
  }
  return results;
}

std::string results_as_source(const Distribution& distribution) {
  std::string text = "// Written by meniscus-bench --print-results, on a CPU in double precision.";
  for (const auto& [name, problem] : check_problems()) {
    const auto [density, velocity, temperature] = fingerprint_of(problem, {}, distribution);
    text += fmt::format("\n{{\"{}\", {{{}, {}, {}}}}},", name, density, velocity, temperature);
  }
  return text;
}

}  // namespace meniscus::perf
