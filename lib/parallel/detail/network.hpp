#pragma once

#include <memory>
#include <meniscus/support/communicator.hpp>
#include <meniscus/support/errors.hpp>
#include <string>
#include <vector>

// This header declares the communication that Meniscus needs from MPI. It is implemented by
// mpi_network.cpp or, in a build without MPI, by no_network.cpp.

namespace meniscus::detail {

using Bytes = std::string;

/// The part of a buffer that goes to a rank, or comes from it.
struct Message {
  int rank;
  void* data;
  std::size_t bytes;
};

class Network {
 public:
  virtual ~Network() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int count() const = 0;

  // These operations are collective: every rank must call them, in the same order. A sum or a
  // gather gives bitwise the same result on all ranks.
  virtual void add_up(unsigned long long* values, int count) = 0;
  virtual void add_up(double* values, int count) = 0;
  virtual std::vector<Bytes> gather(const Bytes& own) = 0;
  /// Sends `outgoing[r]` to each rank r, and returns what was received from each rank.
  virtual std::vector<Bytes> all_to_all(const std::vector<Bytes>& outgoing) = 0;
  /// Returns a network of the same ranks, whose messages no other network sees.
  virtual std::unique_ptr<Network> duplicate() = 0;

  /// Starts sending and receiving. The caller must not touch the buffers until `wait` returns.
  virtual void start(const std::vector<Message>& sent, const std::vector<Message>& received) = 0;
  virtual void wait() = 0;
};

/// Returns the network of a communicator. Throws InputError if MPI is not running, or if this build
/// has no MPI.
std::unique_ptr<Network> connect(const Communicator& communicator);

/// Returns the name of the MPI library, which is empty in a build without one.
std::string mpi_library();

/// Starts MPI for a program, and returns the communicator of all its ranks.
Communicator start_mpi();
void stop_mpi();
void abort_mpi(int status);

}  // namespace meniscus::detail
