#include <cctype>
#include <cstdlib>
#include <meniscus/support/detail/simd/instructions.hpp>
#include <meniscus/support/detail/simd/lanes.hpp>
#include <meniscus/support/errors.hpp>

// This file is compiled with the kernels' flags, so that it knows their instructions.

namespace meniscus::detail {
namespace {

const char* name_of_build() {
#if MENISCUS_PACK_BYTES == 0
  return "gpu";
#elif MENISCUS_PACK_BYTES == 64
  return "avx512";
#elif defined(__AVX2__)
  return "avx2";
#elif defined(__AVX__)
  return "avx";
#elif defined(__SSE2__)
  return "sse2";
#else
  return "portable";
#endif
}

Instructions choose() {
  const std::vector<Instructions> usable = usable_instructions();
  const char* const given = std::getenv("MENISCUS_INSTRUCTIONS");
  // A job may set the variable for all its ranks, of which some run on GPUs.
  if (given == nullptr || *given == '\0' || MENISCUS_PACK_BYTES == 0) return usable.back();
  std::string wanted;
  for (const unsigned char letter : std::string(given)) {
    if (std::isalnum(letter) != 0) wanted += static_cast<char>(std::tolower(letter));
  }
  std::string names;
  for (const Instructions instructions : usable) {
    if (instructions_name(instructions) == wanted) return instructions;
    names += (names.empty() ? "" : ", ") + instructions_name(instructions);
  }
  throw InputError("MENISCUS_INSTRUCTIONS is \"" + std::string(given) +
                   "\", but on this processor this build can use only " + names +
                   ": unset it, or give one of those");
}

}  // namespace

std::vector<Instructions> usable_instructions() {
  std::vector<Instructions> usable{Instructions::of_build};
#ifdef MENISCUS_HAS_WIDE_LOOPS
  // These are the flags of lib/CMakeLists.txt. The checks include the operating system's support.
  __builtin_cpu_init();
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt")))
    return usable;
  const std::string own = name_of_build();
  if (own != "avx2" && own != "avx512") usable.push_back(Instructions::avx2);
  if (own != "avx512" && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl"))
    usable.push_back(Instructions::avx512);
#endif
  return usable;
}

Instructions chosen_instructions() {
  static const Instructions chosen = choose();
  return chosen;
}

std::string instructions_name(Instructions instructions) {
  if (instructions == Instructions::of_build) return name_of_build();
  return instructions == Instructions::avx2 ? "avx2" : "avx512";
}

}  // namespace meniscus::detail
