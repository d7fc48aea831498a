#include <meniscus/solver/detail/wide_loops/instantiate.hpp>

namespace meniscus::detail {

MENISCUS_WIDE_KERNELS(D3Q19, double);
MENISCUS_WIDE_KERNELS(D3Q19, float);

}  // namespace meniscus::detail
