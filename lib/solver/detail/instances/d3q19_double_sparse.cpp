#include <meniscus/solver/detail/instances/instantiate.hpp>

namespace meniscus::detail {

template std::unique_ptr<Engine> make_engine_of<D3Q19, double, Storage::sparse>(const EngineSetup&,
                                                                                Schedule);

}  // namespace meniscus::detail
