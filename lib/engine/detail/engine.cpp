#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

Schedule resolved_schedule(Schedule schedule) {
  if (schedule != Schedule::automatic) return schedule;
  return runs_on_host ? Schedule::fused : Schedule::node;
}

template <class Lattice>
std::unique_ptr<Engine> make_engine_on(const EngineSetup& setup, const Execution& execution) {
  const Schedule schedule = resolved_schedule(execution.schedule);
  return execution.precision == Precision::float64
             ? make_engine_of<Lattice, double>(setup, schedule)
             : make_engine_of<Lattice, float>(setup, schedule);
}

std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const Execution& execution) {
  return setup.grid.dimension() == 2 ? make_engine_on<D2Q9>(setup, execution)
                                     : make_engine_on<D3Q19>(setup, execution);
}

std::vector<double> download(const Engine& engine, int dimension, Quantity quantity,
                             NodeRange nodes) {
  const auto staged = uninitialized<double>("meniscus::engine::download",
                                            nodes.count * components(quantity, dimension));
  engine.read(quantity, nodes, {staged.data()});
  return to_host(staged);
}

void upload(Engine& engine, Quantity quantity, NodeRange nodes, const std::vector<double>& values) {
  const auto staged = to_device("meniscus::engine::upload", values);
  engine.write(quantity, nodes, {staged.data()});
  Kokkos::fence();
}

}  // namespace meniscus::detail
