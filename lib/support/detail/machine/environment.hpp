#pragma once

#include <cstdlib>
#include <initializer_list>
#include <optional>

namespace meniscus::detail {

/// Returns the value of the first of these environment variables that is set.
inline std::optional<int> number_in_environment(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* value = std::getenv(name)) return std::atoi(value);
  }
  return std::nullopt;
}

/// Returns the number of threads that the environment asks for.
inline std::optional<int> threads_in_environment() {
  return number_in_environment({"KOKKOS_NUM_THREADS", "OMP_NUM_THREADS"});
}

}  // namespace meniscus::detail
