#pragma once

#include <string>

// These functions let host-only code query and control Kokkos without including its headers.

namespace meniscus::detail {

std::string backend_name();
std::string kokkos_version();

/// Returns the compiler and those of its options that affect the speed of the kernels.
std::string kernel_build();
/// Returns the name of the GPU if the back end runs on one, and otherwise that of the CPU.
std::string processor_name();

bool backend_is_running();
/// This is the last stage of `start_backend`.
void initialize_kokkos(int& argc, char** argv);
void stop_backend();

/// Returns the number of threads that the running back end can execute at once.
int backend_concurrency();

}  // namespace meniscus::detail
