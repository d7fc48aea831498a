// This program measures the speed of this build and compares it with the machine's limits.

#include <fmt/ranges.h>
#include <sys/resource.h>

#include <algorithm>
#include <map>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

#include "bench/check.hpp"
#include "bench/problems.hpp"
#include "bench/timing.hpp"
#include "bench/traffic.hpp"
#include "common/app.hpp"
#include "common/shear_flow.hpp"

namespace meniscus::perf {
namespace {

using namespace apps;
using detail::Solver;
using Size = std::vector<Index>;

Names<Benchmark> benchmark_names() {
  return {{Benchmark::channel, "channel"}, {Benchmark::annulus, "annulus"},
          {Benchmark::open, "open"},       {Benchmark::open_ends, "open-ends"},
          {Benchmark::heat, "heat"},       {Benchmark::table, "table"},
          {Benchmark::rock, "rock"},       {Benchmark::bubble, "bubble"}};
}

Workload workload_of(const std::shared_ptr<Simulation>& simulation) {
  const Solver& solver = Solver::of(*simulation);
  return {[simulation](Index steps) { simulation->advance(steps); },
          solver.ranks().is_first() ? solver.fluid_nodes() : 0};
}

/// Returns two grids, of about 0.5 and 2 MB per thread. The smaller one fits in a core's own cache,
/// but its threads synchronise more often. The faster of the two gives the in-cache rate.
std::array<Size, 2> sizes_in_cache(Precision precision, std::size_t dimension) {
  const Index threads = std::min(detail::backend_concurrency(), 64);
  const Index rows = (precision == Precision::float64 ? 24 : 48) * threads;
  if (dimension == 3) return {Size{64, rows / 4, 6}, Size{128, rows / 2, 8}};
  return {Size{256, rows}, Size{512, 2 * rows}};
}

/// Returns the baseline solver, after checking that it solves the same problem as the library.
Workload checked_baseline(const Problem& problem) {
  Simulation simulation(problem);
  const detail::CheckedProblem& checked = Solver::of(simulation).checked();
  const Baseline baseline =
      two_pass_baseline(simulation.fields(), checked.node_physics(), checked.model().eos(),
                        checked.model().eos().pseudopotential(problem.domain.wall.density.value()));
  simulation.advance(5);
  baseline.workload.advance(5);
  if (!(relative_error(baseline.density(), simulation.fields().density) < 1e-12)) {
    throw RunError("the baseline and the solver disagree, so their rates cannot be compared");
  }
  return baseline.workload;
}

/// Returns the peak memory in bytes of the whole process, which includes every workload.
Index peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return Index{1024} * usage.ru_maxrss;
}

class Bench : public Command {
 public:
  static constexpr const char* description =
      "Times whole steps of a two-phase problem, boundaries included, beside the bandwidth limit "
      "and the in-cache rate of this machine.";

  explicit Bench(App& of_program) : Command(of_program) {
    flags.option("--size", "NXxNY[xNZ],...", "Grids to time (default 256x2048)",
                 [this](const std::string& words) { read_sizes(words); });
    add_list("--precision", precisions_, precision_names(), "default double");
    add_list("--schedule", schedules_, schedule_names(), "default: both on a CPU, node on a GPU");
    add_list("--storage", storages_, storage_names(), "default automatic");
    add_list("--scheme", sources_, source_names(), "default improved");
    add_list("--problem", benchmarks_, benchmark_names(), "default channel");
    flags.option("--case", "FILE,...", "Case files to time, with their own grids and schemes",
                 [this](const std::string& words) { cases_ = split(words, ','); });
    flags.flag("--baseline,!--no-baseline", with_baseline_,
               "Also time a two-pass MDRangePolicy solver (default: on)");
    flags.flag("--check", checks_,
               "First compare this build's results with stored ones from a CPU");
    flags.flag("--print-results", prints_results_,
               "Only print the results that --check compares, in the form that is stored");
    app.add_distribution_flags();
    flags.option("--samples", samples_, "Timings of each kind", at_least(1));
    flags.option("--seconds", seconds_, "Length of one timing", above(0));
  }

  ExitStatus run() override {
    app.start("bench");
    if (prints_results_) {
      app.report(results_as_source(app.distribution()));
      return done;
    }
    const Schedule usual = detail::resolved_schedule(Schedule::automatic);
    const bool job_has_gpu = ranks().any(usual == Schedule::node);
    if (schedules_.empty()) {
      schedules_ = {usual};
      if (!job_has_gpu) schedules_.push_back(Schedule::node);
    }
    const Table checks = checks_ ? check(schedules_[0]) : Table();
    detail::require_agreement(ranks(),
                              {{"the number of schedules", fmt::to_string(schedules_.size())}},
                              "give every rank a --schedule");
    if (storages_.empty()) storages_ = {Storage::automatic};
    if (sizes_.empty() && (cases_.empty() || !benchmarks_.empty())) sizes_ = {{256, 2048}};
    if (precisions_.empty()) precisions_ = {Precision::float64};
    if (sources_.empty()) sources_ = {Source::improved};
    if (benchmarks_.empty()) benchmarks_ = {Benchmark::channel};
    for (const Size& size : sizes_) {
      std::vector<NamedProblem> problems;
      for (const Benchmark benchmark : benchmarks_) {
        for (const Source source : sources_) {
          problems.push_back({name_of(benchmark, benchmark_names()),
                              benchmark_problem(benchmark, size, source),
                              benchmark == Benchmark::channel && source != Source::invariant});
        }
      }
      for (const Precision precision : precisions_) add_entries(problems, precision);
    }
    for (const std::filesystem::path file : cases_) {
      const NamedProblem of_case{file.stem(), read_case(file).problem, false};
      for (const Precision precision : precisions_) add_entries({of_case}, precision);
    }
    const std::vector<Rate> rates = measure(ranks(), workloads_, samples_, seconds_);

    app.report(fmt::format(
        "{}, {}{} threads, {} instructions; rates in MLUPS", version_text(),
        ranks().alone() ? "" : fmt::format("{} ranks, the first with ", ranks().count()),
        detail::backend_concurrency(), detail::instructions_name(detail::chosen_instructions())));
    app.report(
        "problem      size         precision schedule storage scheme     median       (range)  "
        "bandwidth  in cache  baseline  bytes/node  of copy");
    Table results;
    for (const Entry& entry : entries_) results.push_back(result_of(entry, rates));
    return app.finish({{"samples", samples_},
                       {"seconds", seconds_},
                       {"peak_memory_bytes", ranks().gather_values(peak_memory())},
                       {"checks", checks},
                       {"results", results}});
  }

 private:
  struct NamedProblem {
    std::string name;
    Problem problem;
    bool suits_baseline;
  };

  /// One line of the report. The numbers are indices into `workloads_`.
  struct Entry {
    std::string name;
    std::shared_ptr<Simulation> simulation;
    std::size_t solver, bandwidth, copy;
    std::vector<std::size_t> in_cache;
    std::optional<std::size_t> baseline;
  };

  template <class Choice>
  void add_list(const std::string& name, std::vector<Choice>& values, const Names<Choice>& names,
                const std::string& defaults) {
    flags.option(name, "NAME,...",
                 fmt::format("Any of {} ({})", fmt::join(all_names(names), ", "), defaults),
                 [name, names, &values](const std::string& words) {
                   for (const std::string& word : split(words, ',')) {
                     values.push_back(choice_from(word, name, names));
                   }
                 });
  }

  void read_sizes(const std::string& words) {
    for (const std::string& word : split(detail::folded(words), ',')) {
      const Size size = sides_from(word, "--size");
      require(size.size() >= 2 && *std::min_element(size.begin(), size.end()) >= 16,
              "--size is \"{}\": give sides of at least 16 nodes, such as 256x2048", word);
      sizes_.push_back(size);
    }
  }

  [[nodiscard]] detail::Ranks ranks() const { return detail::Ranks(app.job().communicator()); }

  /// Throws RunError if a result is wrong, since its rate would then mean nothing.
  Table check(Schedule schedule) {
    Table all;
    std::vector<std::string> faults;
    std::map<Precision, double> largest;
    for (const CheckResult& result : check_results(schedule, app.distribution())) {
      const std::string precision = name_of(result.execution.precision, precision_names());
      const std::string storage = name_of(result.execution.storage, storage_names());
      all.push_back({{"problem", result.problem},
                     {"precision", precision},
                     {"storage", storage},
                     {"difference", result.difference},
                     {"tolerance", result.tolerance}});
      double& of_precision = largest[result.execution.precision];
      of_precision = std::max(of_precision, result.difference);
      if (result.passes()) continue;
      faults.push_back(fmt::format("{} in {} precision and {} storage, by {:.1e} (at most {:.0e})",
                                   result.problem, precision, storage, result.difference,
                                   result.tolerance));
    }
    if (!faults.empty()) {
      throw RunError(fmt::format(
          "{} of {} results differ from a CPU's, so do not use this build:\n  {}\nRemove any "
          "fast-math flag, or try another compiler. If the fault stays, please report it with "
          "this text and that of --version",
          faults.size(), all.size(), fmt::join(faults, "\n  ")));
    }
    app.report(fmt::format(
        "All {} results agree with a CPU's, within {:.0e} in double precision and {:.0e} in single",
        all.size(), largest[Precision::float64], largest[Precision::float32]));
    return all;
  }

  std::size_t add(Workload workload) {
    workloads_.push_back(std::move(workload));
    return workloads_.size() - 1;
  }

  /// The problems must have grids of the same size.
  void add_entries(const std::vector<NamedProblem>& problems, Precision precision) {
    const std::size_t dimension = problems.front().problem.domain.size.size();
    std::optional<std::size_t> bandwidth, copy;
    std::optional<std::size_t> baseline;
    for (const Schedule schedule : schedules_) {
      std::vector<std::size_t> in_cache;
      for (const Size& small : sizes_in_cache(precision, dimension)) {
        in_cache.push_back(add(workload_of(std::make_shared<Simulation>(
            benchmark_problem(Benchmark::channel, small, Source::improved),
            Execution{precision, schedule}))));
      }
      for (const auto& [name, problem, suits_baseline] : problems) {
        for (const Storage storage : storages_) {
          const auto simulation = std::make_shared<Simulation>(
              problem, Execution{precision, schedule, storage}, app.distribution());
          if (!bandwidth) {
            const auto probes = bandwidth_probes(Solver::of(*simulation).block(), precision);
            bandwidth = add(probes.in_place);
            copy = add(probes.copy);
          }
          const bool compares = with_baseline_ && suits_baseline &&
                                precision == Precision::float64 && dimension == 2 &&
                                ranks().alone();
          if (compares && !baseline) baseline = add(checked_baseline(problem));
          entries_.push_back({name, simulation, add(workload_of(simulation)), *bandwidth, *copy,
                              in_cache, compares ? baseline : std::nullopt});
        }
      }
    }
  }

  Row result_of(const Entry& entry, const std::vector<Rate>& rates) {
    const Simulation& simulation = *entry.simulation;
    const Solver& solver = Solver::of(simulation);
    const Size& size = simulation.problem().domain.size;
    const Rate& rate = rates[entry.solver];
    const double in_cache =
        std::max(rates[entry.in_cache.front()].median, rates[entry.in_cache.back()].median);
    const double bytes = ranks().sum(static_cast<double>(solver.engine().bytes())) /
                         static_cast<double>(solver.checked().grid().nodes());
    const double copy_bandwidth =
        1e6 * rates[entry.copy].median * 2 * bytes_of_populations(simulation);
    const double share_of_copy = 1e6 * rate.median * bytes_per_update(simulation) / copy_bandwidth;
    const std::string& problem = entry.name;
    const std::string storage = name_of(simulation.execution().storage, storage_names());
    const std::string precision = name_of(simulation.execution().precision, precision_names());
    const std::string schedule = name_of(simulation.execution().schedule, schedule_names());
    const std::string scheme = name_of(simulation.problem().scheme.source, source_names());
    app.report(fmt::format(
        "{:12} {:12} {:9} {:8} {:7} {:9} {:7.1f} {:>13} {:10.1f} {:9.1f} {:>9} {:11.1f} {:7.0f}%",
        problem, fmt::to_string(fmt::join(size, "x")), precision, schedule, storage, scheme,
        rate.median, fmt::format("({:.0f}-{:.0f})", rate.slowest, rate.fastest),
        rates[entry.bandwidth].median, in_cache,
        entry.baseline ? fmt::format("{:.1f}", rates[*entry.baseline].median) : "-", bytes,
        100 * share_of_copy));
    return {{"lattice", size.size() == 2 ? "D2Q9" : "D3Q19"},
            {"size", size},
            {"precision", precision},
            {"schedule", schedule},
            {"storage", storage},
            {"problem", problem},
            {"scheme", scheme},
            {"mlups", rate.median},
            {"mlups_min", rate.slowest},
            {"mlups_max", rate.fastest},
            {"roofline_mlups", rates[entry.bandwidth].median},
            {"in_cache_mlups", in_cache},
            {"baseline_mlups", entry.baseline ? Json(rates[*entry.baseline].median) : Json()},
            {"bytes_per_node", bytes},
            {"bytes_per_update", bytes_per_update(simulation)},
            {"copy_bytes_per_second", copy_bandwidth},
            {"share_of_copy_bandwidth", share_of_copy},
            {"fluid_nodes", solver.fluid_nodes()},
            {"blocks", Json::parse(detail::describe_ranks(simulation).dump())},
            parameters_of(simulation)};
  }

  std::vector<Size> sizes_;
  std::vector<Precision> precisions_;
  std::vector<Schedule> schedules_;
  std::vector<Storage> storages_;
  std::vector<std::string> cases_;
  std::vector<Source> sources_;
  std::vector<Benchmark> benchmarks_;
  bool with_baseline_ = true;
  bool checks_ = false, prints_results_ = false;
  Index samples_ = 21;
  double seconds_ = 0.08;

  std::vector<Workload> workloads_;
  std::vector<Entry> entries_;
};

}  // namespace
}  // namespace meniscus::perf

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::perf::Bench>("meniscus-bench", argc, argv);
}
