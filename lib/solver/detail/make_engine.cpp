#include <meniscus/solver/detail/make_engine.hpp>

namespace meniscus::detail {
namespace {

template <class Lattice, class Real>
std::unique_ptr<Engine> make_engine_in(const EngineSetup& setup, const ModelSetup& models) {
  return setup.execution.storage == Storage::sparse
             ? make_engine_of<Lattice, Real, Storage::sparse>(setup, models)
             : make_engine_of<Lattice, Real, Storage::dense>(setup, models);
}

template <class Lattice>
std::unique_ptr<Engine> make_engine_on(const EngineSetup& setup, const ModelSetup& models) {
  return setup.execution.precision == Precision::float64
             ? make_engine_in<Lattice, double>(setup, models)
             : make_engine_in<Lattice, float>(setup, models);
}

}  // namespace

std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const ModelSetup& models) {
  return setup.grid.dimension() == 2 ? make_engine_on<D2Q9>(setup, models)
                                     : make_engine_on<D3Q19>(setup, models);
}

}  // namespace meniscus::detail
