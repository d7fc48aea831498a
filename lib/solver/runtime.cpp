#include <array>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/engine/detail/backend_start.hpp>
#include <meniscus/parallel/detail/idle_cores.hpp>
#include <meniscus/solver/runtime.hpp>

#include "meniscus_version.hpp"

namespace meniscus {

Runtime::Runtime(int& argc, char** argv) : started_kokkos_(!detail::backend_is_running()) {
  if (started_kokkos_) threads_were_chosen_ = detail::start_backend(argc, argv);
}

Runtime::Runtime() : started_kokkos_(!detail::backend_is_running()) {
  std::string name = "meniscus";
  std::array<char*, 2> arguments{name.data(), nullptr};
  int count = 1;
  if (started_kokkos_) threads_were_chosen_ = detail::start_backend(count, arguments.data());
}

Runtime::~Runtime() {
  if (started_kokkos_) detail::stop_backend();
}

std::string Runtime::idle_cores_warning(const Job& job) const {
  const BuildInfo build = build_info();
  // A GPU needs few cores, and a serial program that runs alone cannot use more.
  const bool wants_cores =
      build.backend == "OpenMP" || (build.backend == "Serial" && job.size() > 1);
  return detail::idle_cores_warning(detail::Ranks(job.communicator()),
                                    wants_cores ? build.threads : 0, threads_were_chosen_);
}

BuildInfo build_info() {
  return {MENISCUS_VERSION,       MENISCUS_COMMIT,
          detail::backend_name(), detail::kokkos_version(),
          detail::mpi_library(),  detail::backend_is_running() ? detail::backend_concurrency() : 0};
}

}  // namespace meniscus
