#pragma once

#include <Kokkos_Core.hpp>
#include <meniscus/support/errors.hpp>
#include <string>

// The run-time libraries of CUDA and HIP have the same calls, apart from a prefix. MENISCUS_GPU
// adds that prefix, and is defined only in a build for a GPU.

#if defined(KOKKOS_ENABLE_CUDA)
#define MENISCUS_GPU(name) cuda##name
#elif defined(KOKKOS_ENABLE_HIP)
#define MENISCUS_GPU(name) hip##name
#endif

#ifdef MENISCUS_GPU
namespace meniscus::detail {

[[noreturn]] inline void throw_gpu_failure(const std::string& what, MENISCUS_GPU(Error_t) status) {
  throw RunError(what + " (" + MENISCUS_GPU(GetErrorString)(status) +
                 "): run meniscus-bench --check on this GPU. If that fails too, update the driver "
                 "or try another card; otherwise please report this case");
}

}  // namespace meniscus::detail
#endif
