#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// Kokkos may be used only by the thread that started it, and Python may call from any. All work of
// the library therefore runs on one thread of its own, a call at a time. The caller waits without
// the GIL, and meanwhile lets Python handle its signals.

namespace meniscus::python {

namespace nb = nanobind;

/// Holds what a signal handler has raised, such as KeyboardInterrupt, until the work has stopped.
class Interruption {
 public:
  /// The work may ask this, from any thread. It is also true once Python is exiting.
  [[nodiscard]] bool is_pending() const;
  /// These two need the GIL.
  void handle_signals();
  void raise_if_pending();

 private:
  std::atomic<bool> has_error_ = false;
  std::optional<nb::python_error> error_;
};

/// Runs work on the solver's thread, and passes on what it throws. It needs the GIL, which the work
/// does not have.
void run_until(Interruption& interruption, const std::function<void()>& work);

/// Does the same for work that cannot be interrupted, and returns its result.
template <class Work>
auto run(const Work& work) {
  Interruption interruption;
  if constexpr (std::is_void_v<decltype(work())>) {
    run_until(interruption, work);
    interruption.raise_if_pending();
  } else {
    std::optional<decltype(work())> result;
    run_until(interruption, [&] { result.emplace(work()); });
    interruption.raise_if_pending();
    return std::move(result).value();
  }
}

/// Starts Kokkos, unless it is running. It needs the GIL. Returns whether this call started it.
bool start_backend(std::optional<int> threads = {}, std::vector<std::string> arguments = {});

/// Owns an object that must be destroyed on the solver's thread, and before Kokkos stops. Make it
/// there, and use the object only there.
class Resident {
 public:
  Resident() = default;
  explicit Resident(std::shared_ptr<void> object);
  explicit operator bool() const { return ticket_ != nullptr; }

 private:
  std::shared_ptr<void> ticket_;
};

/// Destroys every `Resident`'s object, and stops Kokkos. Python calls it at exit.
void shut_down();

}  // namespace meniscus::python
