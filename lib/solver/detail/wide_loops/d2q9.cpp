#include <meniscus/solver/detail/wide_loops/instantiate.hpp>

namespace meniscus::detail {

MENISCUS_WIDE_KERNELS(D2Q9, double);
MENISCUS_WIDE_KERNELS(D2Q9, float);

}  // namespace meniscus::detail
