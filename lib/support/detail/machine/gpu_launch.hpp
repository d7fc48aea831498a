#pragma once

#include <array>
#include <cstdint>
#include <meniscus/support/detail/machine/gpu_runtime.hpp>
#include <meniscus/support/detail/machine/tally.hpp>
#include <meniscus/support/vector.hpp>

// Kernels are launched directly, on Kokkos' stream. A RangePolicy takes no block size, and Kokkos
// 3.4 then picks 32 or 64 threads. A TeamPolicy takes one, but that Kokkos then turns most of the
// first-level cache into shared memory.

namespace meniscus::detail {

constexpr int threads_in_block = 256;

/// Unless it is told how many resident blocks are enough, nvcc spills registers to fit more. A
/// kernel may ask for two, which limits a thread to 128 registers.
template <class Body, class = void>
constexpr int resident_blocks = 1;
template <class Body>
constexpr int resident_blocks<Body, std::void_t<decltype(Body::resident_blocks)>> =
    Body::resident_blocks;

/// This is defined only in a build for a GPU.
template <class Body>
void launch_on_gpu(const char* label, Index count, const Body& body);

#ifdef MENISCUS_GPU

/// Leaves the sum over a block with its first thread. All its threads must call this.
template <int Count>
__device__ inline void sum_within_block(IntegerSums<Count>& own) {
  __shared__ Array<Array<unsigned long long, threads_in_block>, Count> of_threads;
  const int thread = static_cast<int>(threadIdx.x);
  for (int stride = threads_in_block / 2; stride > 0; stride /= 2) {
    if (thread >= stride && thread < 2 * stride) {
      for (int i = 0; i < Count; ++i) of_threads[i][thread] = own.sums[i];
    }
    __syncthreads();
    if (thread < stride) {
      for (int i = 0; i < Count; ++i) own.sums[i] += of_threads[i][thread + stride];
    }
  }
}

template <class Body>
__global__ void __launch_bounds__(threads_in_block, resident_blocks<Body>)
    thread_for_each_item(const Body body, const Index count) {
  const Index k = Index{blockIdx.x} * threads_in_block + threadIdx.x;
  if constexpr (has_tally<Body>) {
    typename Body::Tally tally;
    if (k < count) body(k, tally);
    sum_within_block(tally);
    if (threadIdx.x == 0) body.add_tally(tally);
  } else {
    if (k < count) body(k);
  }
}

template <class Body>
void launch_on_gpu(const char* label, Index count, const Body& body) {
  static_assert(sizeof(Body) + sizeof(count) <= 4096, "a GPU takes only 4 kB of arguments");
  const auto* const entry = reinterpret_cast<const void*>(thread_for_each_item<Body>);
  const Kokkos::DefaultExecutionSpace space;
#ifdef KOKKOS_ENABLE_CUDA
  const cudaStream_t stream = space.cuda_stream();
  // Kokkos 3.4 makes the whole device prefer shared memory.
  [[maybe_unused]] static const cudaError_t preference =
      cudaFuncSetCacheConfig(entry, cudaFuncCachePreferL1);
#else
  const hipStream_t stream = space.hip_stream();
#endif
  const bool is_profiled = Kokkos::Tools::profileLibraryLoaded();
  std::uint64_t kernel = 0;
  if (is_profiled)
    Kokkos::Tools::beginParallelFor(label, Kokkos::Tools::Experimental::device_id(space), &kernel);
  const auto blocks = static_cast<unsigned>((count + threads_in_block - 1) / threads_in_block);
  std::array<void*, 2> arguments{const_cast<Body*>(&body), &count};
  const auto status = MENISCUS_GPU(LaunchKernel)(entry, dim3(blocks), dim3(threads_in_block),
                                                 arguments.data(), 0, stream);
  if (is_profiled) Kokkos::Tools::endParallelFor(kernel);
  if (status != MENISCUS_GPU(Success))
    throw_gpu_failure(std::string("the GPU could not launch ") + label, status);
}

#endif

}  // namespace meniscus::detail
