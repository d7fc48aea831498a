#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

Schedule resolved_schedule(Schedule schedule) {
  if (schedule != Schedule::automatic) return schedule;
  return runs_on_host ? Schedule::fused : Schedule::node;
}

template <class Lattice, class Real>
std::unique_ptr<Engine> make_engine_in(const EngineSetup& setup, Schedule schedule) {
  return setup.storage == Storage::sparse
             ? make_engine_of<Lattice, Real, Storage::sparse>(setup, schedule)
             : make_engine_of<Lattice, Real, Storage::dense>(setup, schedule);
}

template <class Lattice>
std::unique_ptr<Engine> make_engine_on(const EngineSetup& setup, const Execution& execution) {
  const Schedule schedule = resolved_schedule(execution.schedule);
  return execution.precision == Precision::float64
             ? make_engine_in<Lattice, double>(setup, schedule)
             : make_engine_in<Lattice, float>(setup, schedule);
}

std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const Execution& execution) {
  return setup.grid.dimension() == 2 ? make_engine_on<D2Q9>(setup, execution)
                                     : make_engine_on<D3Q19>(setup, execution);
}

void download(const Engine& engine, Field field, int dimension, NodeRange nodes,
              std::vector<double>& values) {
  const int components = stored_field(field).components(dimension);
  values.resize(nodes.count * components);
  double* const target =
      runs_on_host ? values.data() : engine.staging_buffer(nodes.count * components);
  engine.read(field, nodes, NodeArray::by_node(target, components));
  if (runs_on_host) return Kokkos::fence();
  copy_bytes_to_host(values.data(), target, values.size() * sizeof(double));
}

void upload(Engine& engine, Field field, NodeRange nodes, const std::vector<double>& values) {
  const auto count = static_cast<Index>(values.size());
  double* const staged = engine.staging_buffer(count);
  copy_bytes_to_device(staged, values.data(), values.size() * sizeof(double));
  engine.write(field, nodes, NodeArray::by_node(staged, static_cast<int>(count / nodes.count)));
  Kokkos::fence();
}

std::vector<NodeState> download_flow(const Engine& engine, int dimension, NodeRange nodes) {
  const Index count = nodes.count;
  std::vector<double> values(count * (1 + dimension));
  double* const staged = engine.staging_buffer(count * (1 + dimension));
  engine.read_flow(nodes, {staged, staged + count, count});
  copy_bytes_to_host(values.data(), staged, values.size() * sizeof(double));
  std::vector<NodeState> states(count);
  for (Index n = 0; n < count; ++n) {
    states[n].density = values[n];
    for (int a = 0; a < dimension; ++a) states[n].velocity[a] = values[(1 + a) * count + n];
  }
  if (engine.has(Field::temperature)) {
    download(engine, Field::temperature, dimension, nodes, values);
    for (Index n = 0; n < count; ++n) states[n].temperature = values[n];
  }
  return states;
}

}  // namespace meniscus::detail
