#pragma once

#include <string>

// What host-only code may ask of Kokkos.

namespace meniscus::detail {

std::string backend_name();
std::string kokkos_version();

/// The compiler and the options that set the kernels' speed.
std::string kernel_build();
/// Returns the name of the GPU if the back end runs on one, and otherwise that of the CPU.
std::string processor_name();

bool backend_is_running();
/// Kokkos picks a GPU by the process's rank on its machine. Throws RunError if there is none.
void start_backend(int& argc, char** argv);
void stop_backend();

/// The threads that a running back end can keep busy.
int backend_concurrency();

}  // namespace meniscus::detail
