#include <meniscus/io/detail/fields/field_values.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/detail/host_threads.hpp>

namespace meniscus::detail {
namespace {

void derive(const DerivedField& field, const Solver& solver, const std::vector<NodeState>& states,
            std::vector<double>& values) {
  const EquationOfState& eos = solver.checked().model().eos();
  values.resize(states.size() * field.components);
  const bool is_built_in = solver.checked().problem().fluid.eos != Eos::custom;
  for_each_range(static_cast<Index>(states.size()), is_built_in, [&](Index first, Index end) {
    for (Index n = first; n < end; ++n) {
      for (int c = 0; c < field.components; ++c)
        values[n * field.components + c] = field.value(states[n], c, eos);
    }
  });
}

}  // namespace

void for_each_array(
    const Solver& solver, const std::vector<FieldArray>& arrays, NodeRange nodes,
    const std::function<void(const FieldArray&, const std::vector<double>&)>& visit) {
  const std::vector<NodeState> states = states_of(solver, nodes);
  std::vector<double> values;
  for (const FieldArray& array : arrays) {
    if (const Field* stored = std::get_if<Field>(&array.source)) {
      read_field(solver, *stored, nodes, values);
    } else {
      derive(std::get<DerivedField>(array.source), solver, states, values);
    }
    if (array.unit != 1) {
      for (double& value : values) value *= array.unit;
    }
    visit(array, values);
  }
}

}  // namespace meniscus::detail
