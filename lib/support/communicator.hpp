#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>

namespace meniscus {

/// Identifies the MPI ranks that share a simulation. An `MPI_Comm` converts to it implicitly, so
/// you can pass `MPI_COMM_WORLD` wherever a Communicator is expected. The class exists so that the
/// public headers need not include mpi.h. It does not own the communicator and never frees it.
class Communicator {
 public:
  /// Makes a communicator that stands for this process alone, without MPI.
  Communicator() = default;
  /// Wraps an `MPI_Comm` of a library in which that type is a pointer, such as Open MPI.
  /// @param communicator The `MPI_Comm`, which must stay valid for as long as it is used.
  template <class Object>
  Communicator(Object* communicator) : handle_(reinterpret_cast<std::intptr_t>(communicator)) {}
  /// Wraps an `MPI_Comm` of a library in which that type is an integer, such as MPICH.
  /// @param communicator The `MPI_Comm`, which must stay valid for as long as it is used.
  Communicator(int communicator) : handle_(communicator) {}

  /// Tells whether this object holds an `MPI_Comm`.
  /// @return False if it stands for this process alone.
  explicit operator bool() const { return handle_.has_value(); }

  /// Returns the wrapped communicator. Call it as `as<MPI_Comm>()`.
  /// @tparam MpiComm The type `MPI_Comm`.
  /// @throws std::bad_optional_access if this object holds no `MPI_Comm`.
  template <class MpiComm>
  [[nodiscard]] MpiComm as() const {
    if constexpr (std::is_pointer_v<MpiComm>) {
      return reinterpret_cast<MpiComm>(handle_.value());  // NOLINT(performance-no-int-to-ptr)
    } else {
      return static_cast<MpiComm>(handle_.value());
    }
  }

 private:
  std::optional<std::intptr_t> handle_;
};

}  // namespace meniscus
