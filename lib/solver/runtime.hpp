#pragma once

#include <meniscus/parallel/job.hpp>
#include <string>

namespace meniscus {

/// Starts Kokkos, and stops it again. Make one at the top of `main`, before any `Simulation`. If
/// the program has started Kokkos itself, this does nothing, and is not needed. A program that uses
/// MPI starts that first. The ranks on a machine then take its GPUs in turn and, unless the number
/// of threads is given, divide the cores that they share.
class Runtime {
 public:
  /// Starts Kokkos with a program's arguments, and removes Kokkos' own flags from them.
  /// @param argc, argv Those of `main`.
  /// @throws RunError if the build is for a GPU and the machine has none that suits it.
  Runtime(int& argc, char** argv);
  /// Starts Kokkos without arguments.
  /// @throws RunError if the build is for a GPU and the machine has none that suits it.
  Runtime();
  /// Stops Kokkos if this object started it.
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  /// Returns advice if the job's threads leave most of a machine's cores idle, and otherwise an
  /// empty text. All ranks must call it.
  /// @param job The program's processes.
  [[nodiscard]] std::string idle_cores_warning(const Job& job) const;

 private:
  bool started_kokkos_ = false;
  bool threads_were_chosen_ = true;
};

/// What this copy of the library was built from.
struct BuildInfo {
  std::string version;
  std::string commit;
  /// "OpenMP", "Serial", "Cuda" or "HIP"
  std::string backend;
  std::string kokkos_version;
  /// The name and version of the MPI library, or empty in a build without MPI.
  std::string mpi_library;
  /// The threads that the back end keeps busy, or 0 while Kokkos is not running.
  int threads = 0;
};

/// Describes the build. It needs no `Runtime`, and throws nothing.
BuildInfo build_info();

}  // namespace meniscus
