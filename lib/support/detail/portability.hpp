#pragma once

// Kokkos has similar macros. Meniscus defines its own so that host-only code can use the lattice
// and the node parameters without including Kokkos.

#if defined(__CUDACC__) || defined(__HIP__)
#define MENISCUS_INLINE \
  __attribute__((host)) __attribute__((device)) inline __attribute__((always_inline))
#else
#define MENISCUS_INLINE inline __attribute__((always_inline))
#endif

// Loops over the lattice directions must be unrolled, or the compiler cannot keep the populations
// in registers.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define MENISCUS_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && !defined(__CUDACC__)
#define MENISCUS_UNROLL _Pragma("GCC unroll 19")
#else
#define MENISCUS_UNROLL
#endif

namespace meniscus::detail {

/// Asks a CPU to bring an address into its cache. On a GPU it does nothing.
MENISCUS_INLINE void prefetch_on_host([[maybe_unused]] const void* address) {
#if !defined(__CUDACC__) && !defined(__HIP__)
  __builtin_prefetch(address);
#endif
}

/// A fixed-size array that GPU code can index. The members of std::array are host functions.
template <class T, int N>
struct Array {
  T values[N];  // NOLINT(modernize-avoid-c-arrays)

  MENISCUS_INLINE constexpr T& operator[](int i) { return values[i]; }
  MENISCUS_INLINE constexpr const T& operator[](int i) const { return values[i]; }
};

template <class T, int N>
MENISCUS_INLINE T sum_of(const Array<T, N>& terms) {
  T sum = terms[0];
  MENISCUS_UNROLL
  for (int i = 1; i < N; ++i) sum += terms[i];
  return sum;
}

}  // namespace meniscus::detail
