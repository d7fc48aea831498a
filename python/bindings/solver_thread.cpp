#include "solver_thread.hpp"

#include <unistd.h>

#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <future>
#include <map>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/support/errors.hpp>
#include <mutex>
#include <thread>

namespace meniscus::python {
namespace {

std::atomic<bool> is_exiting = false;
std::atomic<bool> has_backend = false;

class SolverThread {
 public:
  SolverThread() : thread_([this] { serve(); }) {}

  [[nodiscard]] bool is_caller() const { return std::this_thread::get_id() == thread_.get_id(); }
  /// A forked process has a copy of this object, but not its thread.
  [[nodiscard]] bool is_of_this_process() const { return process_ == getpid(); }

  std::future<void> post(std::function<void()> work) {
    const std::lock_guard lock(mutex_);
    std::future<void> done = tasks_.emplace_back(std::move(work)).get_future();
    has_task_.notify_one();
    return done;
  }

  // Only the thread itself may use these.
  std::optional<Runtime> runtime;
  std::map<std::size_t, std::shared_ptr<void>> residents;
  std::size_t residents_made = 0;

 private:
  [[noreturn]] void serve() {
    for (;;) {
      std::unique_lock lock(mutex_);
      has_task_.wait(lock, [&] { return !tasks_.empty(); });
      std::packaged_task<void()> task = std::move(tasks_.front());
      tasks_.pop_front();
      lock.unlock();
      task();
    }
  }

  pid_t process_ = getpid();
  std::mutex mutex_;
  std::condition_variable has_task_;
  std::deque<std::packaged_task<void()>> tasks_;
  std::thread thread_;
};

// It is never destroyed, since a Python object may outlive any static one.
std::atomic<SolverThread*> solver_thread = nullptr;

SolverThread& thread_of_this_process() {
  if (solver_thread != nullptr && solver_thread.load()->is_of_this_process()) return *solver_thread;
  if (has_backend) {
    throw RunError(
        "this process was forked after a simulation had started, and Kokkos does not survive that: "
        "start the workers with multiprocessing.get_context(\"spawn\")");
  }
  return *(solver_thread = new SolverThread);
}

bool is_main_thread() {
  const nb::object threading = nb::module_::import_("threading");
  return threading.attr("main_thread")().attr("ident").equal(threading.attr("get_ident")());
}

/// Python kills a daemon thread that asks for the GIL while it exits, which C++ cannot unwind.
void stay_if_exiting() {
  while (is_exiting) std::this_thread::sleep_for(std::chrono::hours(1));
}

}  // namespace

bool Interruption::is_pending() const { return has_error_ || is_exiting; }

void Interruption::handle_signals() {
  if (PyErr_CheckSignals() == 0) return;
  error_.emplace();
  has_error_ = true;
}

void Interruption::raise_if_pending() {
  if (has_error_) throw nb::python_error(error_.value());
}

void run_until(Interruption& interruption, const std::function<void()>& work) {
  SolverThread& thread = thread_of_this_process();
  if (thread.is_caller()) return work();  // from within a callback
  const bool is_main = is_main_thread();
  if (is_exiting && is_main) throw RunError("Python is exiting, and Meniscus has already stopped");
  std::future<void> done;
  {
    const nb::gil_scoped_release released;
    stay_if_exiting();
    done = thread.post([&work] {
      if (!is_exiting) work();
    });
    while (done.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      if (!is_main) continue;
      const nb::gil_scoped_acquire acquired;
      interruption.handle_signals();
    }
    stay_if_exiting();
  }
  done.get();
  interruption.handle_signals();
}

bool start_backend(std::optional<int> threads, std::vector<std::string> arguments) {
  if (has_backend) return false;
  if (threads && *threads < 1) throw InputError("threads is below 1: give 1 or more");
  if (threads) setenv("KOKKOS_NUM_THREADS", std::to_string(*threads).c_str(), 1);
  return run([&] {
    if (has_backend) return false;
    arguments.insert(arguments.begin(), "meniscus");
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();
    auto count = static_cast<int>(arguments.size());
    solver_thread.load()->runtime.emplace(count, pointers.data());
    has_backend = true;
    if (count > 1)
      throw InputError(std::string("Kokkos has no flag ") + pointers[1] + ": remove it");
    return true;
  });
}

Resident::Resident(std::shared_ptr<void> object) {
  SolverThread* const thread = solver_thread;
  const std::size_t number = thread->residents_made++;
  thread->residents[number] = std::move(object);
  ticket_.reset(thread, [number](SolverThread* owner) {
    if (is_exiting || !owner->is_of_this_process()) return;
    // The object leaves the map first, since its destructor may run Python code.
    const auto evict = [owner, number] { static_cast<void>(owner->residents.extract(number)); };
    owner->post(evict);
  });
}

void shut_down() {
  SolverThread* const thread = solver_thread;
  if (is_exiting.exchange(true) || thread == nullptr || !thread->is_of_this_process()) return;
  const nb::gil_scoped_release released;
  const auto stop = [thread] {
    // The latest goes first, since a recorder refers to its simulation.
    while (!thread->residents.empty()) thread->residents.erase(std::prev(thread->residents.end()));
    thread->runtime.reset();
  };
  thread->post(stop).get();
}

}  // namespace meniscus::python
