#include <algorithm>
#include <meniscus/solver/detail/backend.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// Why the GPU cannot be used; empty if it can, or if none is needed.
std::string device_fault() {
#if defined(KOKKOS_ENABLE_CUDA)
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status != cudaSuccess || devices == 0) {
    return std::string("no usable NVIDIA GPU (") + cudaGetErrorString(status) + ")";
  }
#elif defined(KOKKOS_ENABLE_HIP)
  int devices = 0;
  const hipError_t status = hipGetDeviceCount(&devices);
  if (status != hipSuccess || devices == 0) {
    return std::string("no usable AMD GPU (") + hipGetErrorString(status) + ")";
  }
#endif
  return {};
}

}  // namespace

std::string backend_name() { return ExecutionSpace::name(); }

std::string kokkos_version() {
  return std::to_string(KOKKOS_VERSION / 10000) + "." + std::to_string(KOKKOS_VERSION / 100 % 100) +
         "." + std::to_string(KOKKOS_VERSION % 100);
}

bool backend_is_running() { return Kokkos::is_initialized(); }

void start_backend(int& argc, char** argv) {
  if (const std::string fault = device_fault(); !fault.empty()) {
    throw RunError("this is a " + backend_name() + " build, and this machine has " + fault +
                   ": run it on a machine with one, or use the openmp build");
  }
  // Kokkos 3 prints advice on thread binding to standard output, which belongs to the program.
  std::string quiet = "--kokkos-disable-warnings";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.push_back(quiet.data());
  int count = argc + 1;
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
  const auto end = std::remove(arguments.begin(), arguments.begin() + count, quiet.data());
  argc = static_cast<int>(std::copy(arguments.begin(), end, argv) - argv);
  argv[argc] = nullptr;
}

void stop_backend() { Kokkos::finalize(); }

int backend_concurrency() { return ExecutionSpace().concurrency(); }

}  // namespace meniscus::detail
