#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus {
namespace {

using namespace detail;

void describe_fields(Hdf5File& file, const Coordinates& size, Precision precision, Index step) {
  const Axes axes = field_axes(size);
  // The oldest version that has this layout, so that every reader of that one can open it.
  const bool skips_an_axis = axes != first_axes(static_cast<int>(axes.size()));
  file.set_text("/", "format", "meniscus-fields");
  file.set_numbers("/", "format_version", Stored::int64, {skips_an_axis ? 2.0 : 1.0});
  file.set_numbers("/", "step", Stored::int64, {static_cast<double>(step)});
  describe_image(file, size, 1);
  for (const FieldArray& array : field_arrays(precision))
    file.add_dataset(array.dataset, array.type, node_extents(size, axes, array.components));
}

void write_arrays(Hdf5File& file, const Solver& solver) {
  const Axes axes = field_axes(solver.checked().grid().size());
  solver.for_each_slab([&](NodeRange nodes) {
    std::vector<double> density;
    std::vector<double> velocity;
    std::vector<double> pressure;
    std::vector<double> solid;
    for (const NodeState& node : solver.states(nodes)) {
      density.push_back(node.density);
      velocity.insert(velocity.end(), node.velocity.begin(), node.velocity.end());
      pressure.push_back(node.density == 0 ? 0
                                           : solver.checked().model().eos().pressure(node.density));
      solid.push_back(node.density == 0 ? 1 : 0);
    }
    const Slab scalars = slab_of(solver.block(), nodes, axes, 1);
    file.write(field_dataset("density"), scalars, density);
    file.write(field_dataset("velocity"), slab_of(solver.block(), nodes, axes, 3), velocity);
    file.write(field_dataset("pressure"), scalars, pressure);
    file.write(field_dataset("solid"), scalars, solid);
  });
}

}  // namespace

void write_fields(const Simulation& simulation, const std::filesystem::path& path) {
  const Solver& solver = Solver::of(simulation);
  const bool single = simulation.execution().precision == Precision::float32;
  const double bytes = static_cast<double>(solver.checked().grid().nodes()) * (single ? 21 : 41);
  const auto describe = [&](Hdf5File& file) {
    describe_fields(file, solver.checked().grid().size(), simulation.execution().precision,
                    solver.step());
  };
  solver.ranks().together([&] {
    const DraftFile draft(path, solver.ranks());
    Hdf5File::create(solver.ranks(), draft.path(), bytes, describe,
                     [&](Hdf5File& file) { write_arrays(file, solver); });
    draft.commit();
  });
}

}  // namespace meniscus
