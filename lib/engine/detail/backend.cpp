#include <algorithm>
#include <fstream>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// Returns the reason why the GPU cannot be used. The text is empty if the GPU works or if this
/// build needs none.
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

std::string kernel_build() {
#ifdef __OPTIMIZE__
  const std::string optimised = " optimised";
#else
  const std::string optimised;
#endif
  return __VERSION__ + optimised + " " + instructions_name(chosen_instructions());
}

std::string processor_name() {
  [[maybe_unused]] int device = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  cudaDeviceProp gpu{};
  if (backend_is_running() && cudaGetDevice(&device) == cudaSuccess &&
      cudaGetDeviceProperties(&gpu, device) == cudaSuccess) {
    return gpu.name;
  }
#elif defined(KOKKOS_ENABLE_HIP)
  hipDeviceProp_t gpu{};
  if (backend_is_running() && hipGetDevice(&device) == hipSuccess &&
      hipGetDeviceProperties(&gpu, device) == hipSuccess) {
    return gpu.name;
  }
#endif
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos) {
      return line.substr(colon + 2);
    }
  }
  return "unknown";
}

bool backend_is_running() { return Kokkos::is_initialized(); }

void start_backend(int& argc, char** argv) {
  if (const std::string fault = device_fault(); !fault.empty()) {
    throw RunError("this is a " + backend_name() + " build, and this machine has " + fault +
                   ": run it on a machine with one, or use the openmp build");
  }
  chosen_instructions();  // which refuses a wrong choice
  // Kokkos 3 prints advice on thread binding to standard output, where it would mix with the
  // program's own output.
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
