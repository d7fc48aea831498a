#include <algorithm>
#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/host_threads.hpp>

namespace meniscus {
namespace {

using namespace detail;

void describe_fields(Hdf5File& file, const Solver& solver) {
  const Coordinates& size = solver.checked().grid().size();
  const Axes axes = field_axes(size);
  // A file gets the oldest version that has its layout, so that as many releases as can open it.
  const bool skips_an_axis = axes != first_axes(static_cast<int>(axes.size()));
  file.set_text("/", "format", "meniscus-fields");
  file.set_numbers("/", "format_version", Stored::int64, {skips_an_axis ? 2.0 : 1.0});
  file.set_numbers("/", "step", Stored::int64, {static_cast<double>(solver.step())});
  describe_image(file, size, 1);
  for (const FieldArray& array : field_arrays(solver))
    file.add_dataset(array.dataset, array.type, node_extents(size, axes, array.components));
}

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

void write_arrays(Hdf5File& file, const Solver& solver, const DraftFile& draft) {
  const Axes axes = field_axes(solver.checked().grid().size());
  const std::vector<FieldArray> arrays = field_arrays(solver);
  std::vector<double> values;
  solver.for_each_slab([&](NodeRange nodes) {
    const std::vector<NodeState> states = solver.states(nodes);
    for (const FieldArray& array : arrays) {
      if (const Field* stored = std::get_if<Field>(&array.source)) {
        solver.read(*stored, nodes, values);
      } else {
        derive(std::get<DerivedField>(array.source), solver, states, values);
      }
      file.write(array.dataset, slab_of(solver.block(), nodes, axes, array.components), values);
    }
    draft.start_flush();
  });
}

}  // namespace

void write_fields(const Simulation& simulation, const std::filesystem::path& path) {
  const Solver& solver = Solver::of(simulation);
  Index node_bytes = 0;
  for (const FieldArray& array : field_arrays(solver)) {
    node_bytes += array.components *
                  (array.type == Stored::uint8 ? 1 : bytes_of(simulation.execution().precision));
  }
  const auto bytes = static_cast<double>(solver.checked().grid().nodes() * node_bytes);
  solver.ranks().together([&] {
    const DraftFile draft(path, solver.ranks());
    Hdf5File::create(
        solver.ranks(), draft.path(), bytes, [&](Hdf5File& file) { describe_fields(file, solver); },
        [&](Hdf5File& file) { write_arrays(file, solver, draft); });
    draft.commit();
  });
}

}  // namespace meniscus
