#include <array>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/solver/runtime.hpp>

#include "meniscus_version.hpp"

namespace meniscus {

Runtime::Runtime(int& argc, char** argv) : started_kokkos_(!detail::backend_is_running()) {
  if (started_kokkos_) detail::start_backend(argc, argv);
}

Runtime::Runtime() : started_kokkos_(!detail::backend_is_running()) {
  std::string name = "meniscus";
  std::array<char*, 2> arguments{name.data(), nullptr};
  int count = 1;
  if (started_kokkos_) detail::start_backend(count, arguments.data());
}

Runtime::~Runtime() {
  if (started_kokkos_) detail::stop_backend();
}

BuildInfo build_info() {
  return {MENISCUS_VERSION,       MENISCUS_COMMIT,
          detail::backend_name(), detail::kokkos_version(),
          detail::mpi_library(),  detail::backend_is_running() ? detail::backend_concurrency() : 0};
}

}  // namespace meniscus
