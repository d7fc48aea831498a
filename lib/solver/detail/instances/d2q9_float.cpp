#include <meniscus/solver/detail/instances/instantiate.hpp>

namespace meniscus::detail {

template std::unique_ptr<Engine> make_engine_of<D2Q9, float, Storage::dense>(const EngineSetup&,
                                                                             Schedule);

}  // namespace meniscus::detail
