#pragma once

#include <string>

namespace meniscus {

/// Starts Kokkos, and stops it again. Make one at the top of `main`, before any `Simulation`. If
/// the program has started Kokkos itself, this does nothing, and is not needed. A program that uses
/// MPI starts that first.
class Runtime {
 public:
  /// Takes Kokkos' own flags out of the arguments. Throws RunError if the build's GPU is missing.
  Runtime(int& argc, char** argv);
  Runtime();
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

 private:
  bool started_kokkos_ = false;
};

struct BuildInfo {
  std::string version;
  std::string commit;
  /// "OpenMP", "Serial", "Cuda" or "HIP"
  std::string backend;
  std::string kokkos_version;
};

/// Needs no `Runtime`.
BuildInfo build_info();

}  // namespace meniscus
