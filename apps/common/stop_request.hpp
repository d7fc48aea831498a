#pragma once

#include "common/app.hpp"

namespace meniscus::apps {

/// Tells when a run must stop early: on SIGTERM, SIGINT or SIGUSR1, or at the wall-time limit.
class StopRequest {
 public:
  /// Adds --max-time and --resume.
  explicit StopRequest(App& app);
  /// Until this call a signal ends the program at once, since there is nothing to save.
  static void catch_signals();
  /// Whether this rank has been asked to stop.
  [[nodiscard]] bool is_made() const;
  /// Returns what makes a recorder heed the request, and report through the app.
  [[nodiscard]] RunControl control() const;

 private:
  App& app_;
  Stopwatch clock_;
  std::optional<double> max_time_;
};

}  // namespace meniscus::apps
