#include <meniscus/case/check.hpp>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/case/detail/speeds/speeds.hpp>
#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/models.hpp>
#include <meniscus/problem/detail/si/lattice_fluid.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/partition.hpp>

namespace meniscus {
namespace {

using namespace detail;

/// Gives the problem its survey, and returns the number of fluid nodes.
Index check_nodes(const Ranks& ranks, CheckedProblem& checked, const Geometry& geometry) {
  const Block& block = geometry.block();
  const Boundaries boundaries = boundaries_of(ranks, checked, geometry, 1024);
  const InitialState initial(checked, &block);
  StateRange start;
  for (const Run& run : boundaries.runs) {
    for (Index i = 0; i < run.count; ++i)
      start.include(initial.at(block.node_at_site(run.site + i)));
  }
  checked.set_survey(survey_of(ranks, checked, geometry, boundaries, initial, start));
  return boundaries.fluid_nodes;
}

/// The last step always has a file.
Index count_field_files(const Case& input) {
  const Index every = input.output.fields_every;
  return every == 0 ? 1 : input.steps / every + (input.steps % every == 0 ? 1 : 2);
}

double bytes_of_field_files(const Case& input, const Grid& grid) {
  constexpr double metadata = 4096, index = 8192;
  const std::vector<FieldArray> arrays = field_arrays(
      input.problem, input.execution.precision, {false, input.output.single_precision_fields});
  const auto data = static_cast<double>(grid.nodes() * bytes_of_node(arrays));
  const Index files = count_field_files(input);
  const Index copies = files == 1 ? 0 : std::max<Index>(0, files - input.output.linked_fields);
  return static_cast<double>(files) * (data + metadata) + static_cast<double>(copies) * data +
         index;
}

}  // namespace

CaseCheck check_case(const Case& input, Distribution distribution) {
  const Ranks ranks(distribution.communicator);
  if (distribution.weights.empty()) distribution.weights.assign(ranks.count(), 1);
  return ranks.together([&] {
    CheckedProblem checked(input.problem);
    require_stated_fluid(input.problem);
    check_run_parameters(ranks, input, checked);
    const Precision precision = input.execution.precision;
    const Block block = aligned_block(partition(ranks, checked, input.execution, distribution),
                                      ranks.own(), precision);
    require_likely_memory(ranks, checked, block, input.execution);
    const Geometry geometry = geometry_of(checked, block);
    const MemoryPlan plan = plan_memory(input.problem, geometry, input.execution);
    require_memory(ranks, plan);
    double bytes = state_bytes(plan);
    if (input.steady) {
      require_memory_for_copies(ranks, plan, history_of(*input.steady));
      bytes += bytes_of_copies(plan, history_of(*input.steady));
    }
    const Index fluid_nodes = check_nodes(ranks, checked, geometry);
    return CaseCheck{checked.properties(),
                     fluid_nodes,
                     ranks.sum(bytes),
                     warnings_about(input, checked),
                     to_text(describe(input, checked)),
                     suggestions_for(checked),
                     flow_numbers_of(checked, input.steps),
                     count_field_files(input),
                     bytes_of_field_files(input, checked.grid())};
  });
}

}  // namespace meniscus
