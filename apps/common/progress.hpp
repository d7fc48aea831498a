#pragma once

#include <chrono>
#include <meniscus/support/vector.hpp>
#include <optional>
#include <string>

namespace meniscus::apps {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Reports on standard error: a bar on a terminal, an occasional plain line in a log.
class Progress {
 public:
  explicit Progress(bool silent);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void count(Index steps, Index nodes) {
    node_updates_ += static_cast<double>(steps) * static_cast<double>(nodes);
  }
  /// `done` is the share of the work that lies behind, where that is known.
  void show(const std::string& note, std::optional<double> done);
  /// Starts the timing anew, for a new phase of a run.
  void restart();
  /// Makes room for other output.
  void clear();

 private:
  bool silent_;
  bool on_terminal_;
  bool bar_is_drawn_ = false;
  Stopwatch clock_;
  double last_shown_ = 0;
  double node_updates_ = 0;
};

}  // namespace meniscus::apps
