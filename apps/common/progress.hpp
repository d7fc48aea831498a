#pragma once

#include <chrono>
#include <functional>
#include <meniscus/support/vector.hpp>
#include <optional>
#include <string>
#include <utility>

namespace meniscus::apps {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Reports progress on standard error. It draws a bar on a terminal, and otherwise prints an
/// occasional plain line.
class Progress {
 public:
  explicit Progress(bool silent);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// The function is called whenever steps are counted.
  void on_work(std::function<void()> call) { on_work_ = std::move(call); }
  void count(Index steps, Index nodes) {
    if (on_work_) on_work_();
    node_updates_ += static_cast<double>(steps) * static_cast<double>(nodes);
  }
  /// Says that the work from now on is one of `count` equal parts, which are numbered from 0.
  void begin_part(std::size_t index, std::size_t count) {
    part_ = static_cast<double>(index);
    parts_ = static_cast<double>(count);
  }
  /// Shows the progress. `done` is the fraction of the part that is complete, if that is known.
  void show(const std::string& note, std::optional<double> done);
  /// Starts the timing anew, for a new phase of a run.
  void restart();
  /// Erases the progress bar, so that other output can be printed.
  void clear();

 private:
  std::function<void()> on_work_;
  bool silent_;
  bool on_terminal_;
  bool bar_is_drawn_ = false;
  Stopwatch clock_;
  double last_shown_ = 0;
  double node_updates_ = 0;
  double part_ = 0, parts_ = 1;
};

}  // namespace meniscus::apps
