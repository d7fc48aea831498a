#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>

namespace meniscus {

/// An `MPI_Comm`, which converts to this, or by default this process alone. It keeps mpi.h out of
/// the headers, and owns nothing.
class Communicator {
 public:
  Communicator() = default;
  /// An `MPI_Comm` is a pointer in some libraries and an integer in others.
  template <class Object>
  Communicator(Object* communicator) : handle_(reinterpret_cast<std::intptr_t>(communicator)) {}
  Communicator(int communicator) : handle_(communicator) {}

  explicit operator bool() const { return handle_.has_value(); }

  /// `as<MPI_Comm>()` gives it back.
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
