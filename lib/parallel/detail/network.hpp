#pragma once

#include <memory>
#include <meniscus/support/communicator.hpp>
#include <meniscus/support/errors.hpp>
#include <string>
#include <vector>

// All that Meniscus asks of MPI. mpi_network.cpp provides it, or else no_network.cpp.

namespace meniscus::detail {

using Bytes = std::string;

/// The part of a buffer that goes to a rank, or comes from it.
struct Message {
  int rank;
  void* data;
  std::size_t bytes;
};

/// A fault of this rank while the others wait for it within MPI, where no meeting can reach them.
/// Only `abort_mpi` ends such a job.
struct UnsharedError : RunError {
  using RunError::RunError;
};

class Network {
 public:
  virtual ~Network() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int count() const = 0;

  // Every rank must call these, in the same order. All get the same bits.
  virtual void add_up(unsigned long long* values, int count) = 0;
  virtual void add_up(double* values, int count) = 0;
  virtual std::vector<Bytes> gather(const Bytes& own) = 0;
  /// Takes what goes to each rank, and returns what came from each.
  virtual std::vector<Bytes> all_to_all(const std::vector<Bytes>& outgoing) = 0;
  /// The same ranks, with messages that no other network sees.
  virtual std::unique_ptr<Network> duplicate() = 0;

  /// The buffers belong to the network until `wait` returns.
  virtual void start(const std::vector<Message>& sent, const std::vector<Message>& received) = 0;
  virtual void wait() = 0;
};

/// Throws InputError if MPI is not running, or not in this build.
std::unique_ptr<Network> connect(const Communicator& communicator);

/// Empty in a build without MPI.
std::string mpi_library();

/// For a program's `main`. Returns all its ranks.
Communicator start_mpi();
void stop_mpi();
void abort_mpi(int status);

}  // namespace meniscus::detail
