#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <meniscus/engine/detail/backend_start.hpp>
#include <meniscus/engine/detail/sites/sparse_index.hpp>
#include <meniscus/problem/detail/models.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct Shortage {
  double needed, usable;
  /// The name of the GPU that is too small, or empty for the host.
  std::string card{};

  [[nodiscard]] std::string memory_text() const {
    return fmt::format("the memory {} is {:.4g} GB",
                       card.empty() ? "here" : "of the GPU, " + card + ",", usable / 1e9);
  }
};

/// Returns the need of all ranks on this machine that use the same memory.
double shared_need(const Ranks& ranks, const std::string& memory, double bytes) {
  double shared = 0;
  for (const Bytes& one : ranks.gather_on_machine(to_bytes(std::vector{bytes}) + memory)) {
    if (one.substr(sizeof(bytes)) == memory) shared += from_bytes<double>(one)[0];
  }
  return shared;
}

/// Compares the need with the memory of this rank's GPU. Without one, it is compared with the limit
/// on this process, and with the memory of the machine or container. Other ranks may share either.
std::optional<Shortage> shortage_of(const Ranks& ranks, double bytes) {
  const std::optional<Card> card = own_card();
  const double shared = shared_need(ranks, card ? card->identity : "", bytes);
  if (card)
    return shared > card->bytes ? std::optional(Shortage{shared, card->bytes, card->name})
                                : std::nullopt;
  double usable =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  double container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) usable = std::min(usable, container);
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const auto own_limit = static_cast<double>(limit.rlim_cur);
    if (bytes > own_limit) return Shortage{bytes, std::min(own_limit, usable)};
  }
  return shared > usable ? std::optional(Shortage{shared, usable}) : std::nullopt;
}

/// A `Place` must be able to count all populations. Each direction stores at most two for a node,
/// and the margin is for padding and for what other ranks send.
Index most_sparse_nodes(const Block& block) {
  return Index{std::numeric_limits<Place>::max()} * 2 / 5 / direction_count(block.dimension());
}

/// A small block is not sampled, since its nodes are soon counted.
Index least_likely_fluid_nodes(const CheckedProblem& checked, const Block& block) {
  constexpr Index samples = 1024, small_block = 1 << 22;
  constexpr double sampling_error = 0.08;  // five standard deviations at the most
  const Index nodes = block.layout().nodes();
  if (checked.problem().solids.empty()) return nodes;
  if (nodes <= small_block) return 0;
  double share = -sampling_error;
  for (Index i = 0; i < samples; ++i) {
    const auto number =
        static_cast<Index>(random_at({i, 0, 0}, 0) * static_cast<double>(nodes - 1));
    if (checked.distance_to_solids(position_of(block.node_numbered(number))) > 0)
      share += 1.0 / samples;
  }
  return static_cast<Index>(std::max(share, 0.0) * static_cast<double>(nodes));
}

}  // namespace

Block aligned_block(const Decomposition& decomposition, int rank, Precision precision) {
  return {decomposition.dimension(), decomposition.origin(rank), decomposition.size(rank),
          64 / bytes_of(precision)};
}

MemoryPlan plan_memory(const Problem& problem, const Block& block, const Execution& execution,
                       Index fluid_nodes, std::optional<Index> runs) {
  // Dense storage is faster on long runs, and is then kept unless it wastes most of its memory.
  const bool has_short_runs = fluid_nodes < 32 * runs.value_or(fluid_nodes + 1);
  const double porosity =
      static_cast<double>(fluid_nodes) / static_cast<double>(block.layout().nodes());
  const bool suits_sparse =
      porosity < (has_short_runs ? 0.85 : 0.4) && fluid_nodes <= most_sparse_nodes(block);
  Storage storage = execution.storage;
  if (storage == Storage::automatic) storage = suits_sparse ? Storage::sparse : Storage::dense;
  return {block, execution.precision, storage, fluid_nodes,
          values_per_node(problem, block.dimension())};
}

MemoryPlan plan_memory(const Problem& problem, const Geometry& geometry,
                       const Execution& execution) {
  const FluidCount fluid = geometry.count_fluid();
  return plan_memory(problem, geometry.block(), execution, fluid.nodes, fluid.runs);
}

double state_bytes(const MemoryPlan& plan) {
  const int dimension = plan.block.dimension();
  const auto value_bytes = static_cast<double>(plan.values_per_node * bytes_of(plan.precision));
  const auto sites = static_cast<double>(plan.block.layout().sites);
  // One more byte tells whether a site is fluid.
  if (plan.storage == Storage::dense) return sites * (value_bytes + 1);
  constexpr double index_bytes = static_cast<double>(sizeof(SiteWord)) / SiteWord::sites;
  return static_cast<double>(plan.fluid_nodes) * value_bytes +
         sites * site_set_count(direction_count(dimension)) * index_bytes;
}

void require_memory(const Ranks& ranks, const MemoryPlan& plan) {
  const Block& block = plan.block;
  const auto shortage = shortage_of(ranks, state_bytes(plan));
  if (!shortage && plan.storage == Storage::sparse && plan.fluid_nodes > most_sparse_nodes(block)) {
    throw InputError(fmt::format(
        "sparse storage holds at most {} fluid nodes on one rank, but there are about {}: use more "
        "ranks, or set run.storage = \"dense\"",
        most_sparse_nodes(block), plan.fluid_nodes));
  }
  if (!shortage) return;
  const std::string size = size_text(block.size(), block.dimension());
  const bool is_host = shortage->card.empty();
  throw InputError(fmt::format(
      "{} {:.4g} GB, but {}: lower domain.size, {}or run on more {}",
      ranks.alone() ? fmt::format("a grid of {} nodes needs", size)
                    : fmt::format("the ranks on this {} need", is_host ? "machine" : "GPU"),
      shortage->needed / 1e9, shortage->memory_text(),
      plan.precision == Precision::float64 ? "use single precision, " : "",
      is_host ? "machines" : "GPUs"));
}

void require_likely_memory(const Ranks& ranks, const CheckedProblem& checked, const Block& block,
                           const Execution& execution) {
  require_memory(ranks, plan_memory(checked.problem(), block, execution,
                                    least_likely_fluid_nodes(checked, block)));
}

double bytes_of_copies(const MemoryPlan& plan, int history) {
  const double copies = history > 0 ? 2.0 * history + 5 : 3;
  return copies * 8 * direction_count(plan.block.dimension()) *
         static_cast<double>(plan.fluid_nodes);
}

void require_memory_for_copies(const Ranks& ranks, const MemoryPlan& plan, int history) {
  const auto shortage = shortage_of(ranks, bytes_of_copies(plan, history) + state_bytes(plan));
  if (!shortage) return;
  throw InputError(
      fmt::format("the search for a steady state needs {:.4g} GB, but {}: shorten its history, or "
                  "switch the acceleration off",
                  shortage->needed / 1e9, shortage->memory_text()));
}

}  // namespace meniscus::detail
