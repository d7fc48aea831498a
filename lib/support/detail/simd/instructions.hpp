#pragma once

#include <cstdint>
#include <meniscus/support/detail/portability.hpp>
#include <string>
#include <vector>

// A portable build for x86-64 defines MENISCUS_HAS_WIDE_LOOPS. It compiles the inner loops twice
// more, for wider vector instructions than the rest of its code may use, and chooses at run time.

namespace meniscus::detail {

enum class Instructions : std::uint8_t { of_build, avx2, avx512 };

/// Returns those that this build has and this processor can run, with the widest last.
std::vector<Instructions> usable_instructions();
/// Returns the widest of them, or the one that the variable MENISCUS_INSTRUCTIONS names. Throws
/// InputError if it names none of them.
Instructions chosen_instructions();
std::string instructions_name(Instructions instructions);

/// Calls `kernel()`. It is compiled in solver/detail/wide_loops/, for the kernels listed there.
template <Instructions With, class Kernel>
void run_with(const Kernel& kernel);

template <class Kernel>
MENISCUS_INLINE void run_with_widest([[maybe_unused]] Instructions chosen, const Kernel& kernel) {
#ifdef MENISCUS_HAS_WIDE_LOOPS
  if (chosen == Instructions::avx512) return run_with<Instructions::avx512>(kernel);
  if (chosen == Instructions::avx2) return run_with<Instructions::avx2>(kernel);
#endif
  kernel();
}

}  // namespace meniscus::detail
