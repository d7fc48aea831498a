#pragma once

#include <string>

// What host-only code may ask of Kokkos.

namespace meniscus::detail {

std::string backend_name();
std::string kokkos_version();

bool backend_is_running();
/// Throws RunError if the back end's device is missing.
void start_backend(int& argc, char** argv);
void stop_backend();

/// The threads that a running back end can keep busy.
int backend_concurrency();

}  // namespace meniscus::detail
