#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus {
namespace {

using namespace detail;

constexpr double fields_version = 1;

std::string array_named(const std::string& name) { return "/VTKHDF/PointData/" + name; }

void describe_image(Hdf5File& file, const Coordinates& size, Index step) {
  const auto last = [&](std::size_t axis) { return static_cast<double>(size[axis] - 1); };
  file.set_text("/", "format", "meniscus-fields");
  file.set_numbers("/", "format_version", Stored::int64, {fields_version});
  file.set_numbers("/", "step", Stored::int64, {static_cast<double>(step)});
  file.add_group("/VTKHDF");
  file.set_numbers("/VTKHDF", "Version", Stored::int64, {1, 0});
  file.set_text("/VTKHDF", "Type", "ImageData");
  file.set_numbers("/VTKHDF", "WholeExtent", Stored::int64, {0, last(0), 0, last(1), 0, last(2)});
  file.set_numbers("/VTKHDF", "Origin", Stored::float64, {0, 0, 0});
  file.set_numbers("/VTKHDF", "Spacing", Stored::float64, {1, 1, 1});
  file.set_numbers("/VTKHDF", "Direction", Stored::float64, {1, 0, 0, 0, 1, 0, 0, 0, 1});
  file.add_group("/VTKHDF/PointData");
  file.set_text("/VTKHDF/PointData", "Scalars", "density");
  file.set_text("/VTKHDF/PointData", "Vectors", "velocity");
}

/// VTK's reader wants no z axis in a flat image, and no y axis in a line.
int axes_of(const Coordinates& size) {
  int axes = 3;
  while (axes > 1 && size[axes - 1] == 1) --axes;
  return axes;
}

void add_arrays(Hdf5File& file, const Coordinates& size, Stored real) {
  const int axes = axes_of(size);
  file.add_dataset(array_named("density"), real, node_extents(size, axes, 1));
  file.add_dataset(array_named("velocity"), real, node_extents(size, axes, 3));
  file.add_dataset(array_named("pressure"), real, node_extents(size, axes, 1));
  file.add_dataset(array_named("solid"), Stored::uint8, node_extents(size, axes, 1));
}

void write_arrays(Hdf5File& file, const Solver& solver) {
  const int axes = axes_of(solver.checked().grid().size());
  solver.for_each_slab_in_step([&](NodeRange nodes) {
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
    file.write(array_named("density"), scalars, density);
    file.write(array_named("velocity"), slab_of(solver.block(), nodes, axes, 3), velocity);
    file.write(array_named("pressure"), scalars, pressure);
    file.write(array_named("solid"), scalars, solid);
  });
}

}  // namespace

void write_fields(const Simulation& simulation, const std::filesystem::path& path) {
  const Solver& solver = Solver::of(simulation);
  const bool single = simulation.execution().precision == Precision::float32;
  const double bytes = static_cast<double>(solver.checked().grid().nodes()) * (single ? 21 : 41);
  const auto describe = [&](Hdf5File& file) {
    describe_image(file, solver.checked().grid().size(), solver.step());
    add_arrays(file, solver.checked().grid().size(), single ? Stored::float32 : Stored::float64);
  };
  solver.ranks().together([&] {
    const DraftFile draft(path, solver.ranks());
    Hdf5File::create(solver.ranks(), draft.path(), bytes, describe,
                     [&](Hdf5File& file) { write_arrays(file, solver); });
    draft.commit();
  });
}

}  // namespace meniscus
