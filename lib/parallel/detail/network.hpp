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
  /// Returns a network of the same ranks, whose messages no other network sees.
  virtual std::unique_ptr<Network> duplicate() = 0;

  /// The buffers belong to the network until `wait` returns.
  virtual void start(const std::vector<Message>& sent, const std::vector<Message>& received) = 0;
  virtual void wait() = 0;
};

/// Throws InputError if MPI is not running, or not in this build.
std::unique_ptr<Network> connect(const Communicator& communicator);

/// Returns the name of the MPI library, which is empty in a build without one.
std::string mpi_library();

/// Starts MPI for a program, and returns the communicator of all its ranks.
Communicator start_mpi();
void stop_mpi();
void abort_mpi(int status);

}  // namespace meniscus::detail
