#include <algorithm>
#include <fstream>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/machine/cards.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

namespace meniscus::detail {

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
  if (!runs_on_host && backend_is_running())
    return visible_cards().cards.at(number_of_own_card()).name;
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

void initialize_kokkos(int& argc, char** argv) {
  chosen_instructions();  // which refuses a wrong choice
  // Kokkos 3 prints advice on thread binding to standard output, where it would mix with the
  // program's own output.
  std::string quiet = "--kokkos-disable-warnings";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.push_back(quiet.data());
  int count = argc + 1;
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
#ifdef MENISCUS_GPU
  static_cast<void>(
      MENISCUS_GPU(GetLastError)());  // forgets any error that Kokkos chose to pass over
#endif
  const auto end = std::remove(arguments.begin(), arguments.begin() + count, quiet.data());
  argc = static_cast<int>(std::copy(arguments.begin(), end, argv) - argv);
  argv[argc] = nullptr;
}

void stop_backend() { Kokkos::finalize(); }

int backend_concurrency() { return ExecutionSpace().concurrency(); }

}  // namespace meniscus::detail
