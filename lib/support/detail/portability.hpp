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

/// Prefetches what follows a record in its list. Some processors' own prefetchers do not follow a
/// list that is read beside many other arrays.
MENISCUS_INLINE void prefetch_after(const void* record, int bytes = 1024) {
  prefetch_on_host(static_cast<const char*>(record) + bytes);
}

/// Returns its argument, but hides from a CPU's compiler how it was computed. An index is then
/// added by the load itself, and not by a further instruction.
template <class T>
MENISCUS_INLINE T* opaque(T* pointer) {
#if !defined(__CUDACC__) && !defined(__HIP__)
  asm("" : "+r"(pointer));
#endif
  return pointer;
}

/// Returns its argument, but hides it from a GPU's compiler until `after` has been computed. What
/// is derived from the result is then computed or loaded anew, and holds no registers meanwhile.
template <class Integer, class Value>
MENISCUS_INLINE Integer renewed_on_gpu(Integer index, [[maybe_unused]] const Value& after) {
#if defined(__CUDA_ARCH__)
  asm volatile("" : "+l"(index) : "d"(static_cast<double>(after)) : "memory");
#elif defined(__HIP_DEVICE_COMPILE__)
  asm volatile("" : "+v"(index) : "v"(after) : "memory");
#endif
  return index;
}

MENISCUS_INLINE void forget_loaded_values() {
#if !defined(__CUDACC__) && !defined(__HIP__)
  asm volatile("" ::: "memory");
#endif
}

MENISCUS_INLINE unsigned count_bits(unsigned bits) {
#ifdef __CUDA_ARCH__
  return __popc(bits);
#elif defined(MENISCUS_HAS_WIDE_LOOPS) && !defined(__POPCNT__)
  // Sparse storage counts bits so often that a portable build should use the instruction too.
  if (__builtin_expect(!__builtin_cpu_supports("popcnt"), 0)) return __builtin_popcount(bits);
  asm volatile("popcnt %0, %0" : "+r"(bits) : : "cc");
  return bits;
#else
  return __builtin_popcount(bits);
#endif
}

/// Unlike fmin and fmax, these need no call for the sake of NaN, and also work on packs.
template <class Value>
MENISCUS_INLINE Value lesser(const Value& a, const Value& b) {
  return a < b ? a : b;
}
template <class Value>
MENISCUS_INLINE Value greater(const Value& a, const Value& b) {
  return a > b ? a : b;
}
template <class Value>
MENISCUS_INLINE Value if_positive(const Value& test, const Value& then, const Value& otherwise) {
  return test > Value{} ? then : otherwise;
}
template <class Value>
MENISCUS_INLINE Value within(const Value& value, const Value& least, const Value& most) {
  return lesser<Value>(greater<Value>(value, least), most);
}
MENISCUS_INLINE double lesser(double a, double b) { return lesser<double>(a, b); }
MENISCUS_INLINE double greater(double a, double b) { return greater<double>(a, b); }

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

template <class T, int N>
MENISCUS_INLINE T dot_of(const Array<T, N>& a, const Array<T, N>& b) {
  T sum = a[0] * b[0];
  MENISCUS_UNROLL
  for (int i = 1; i < N; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace meniscus::detail
