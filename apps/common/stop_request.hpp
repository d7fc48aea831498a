#pragma once

#include "common/app.hpp"

namespace meniscus::apps {

/// Tells when a run must stop early: on SIGTERM, SIGINT or SIGUSR1, or at the wall-time limit.
class StopRequest {
 public:
  /// Adds --max-time and --resume.
  explicit StopRequest(App& app);
  /// Installs the signal handlers. Before this call a signal ends the program at once, since there
  /// is nothing to save yet.
  static void catch_signals();
  /// Returns whether this rank has been asked to stop.
  [[nodiscard]] bool is_made() const;
  /// Returns the callbacks with which a recorder obeys the request and reports through the app.
  [[nodiscard]] RunControl control() const;

 private:
  App& app_;
  std::optional<double> max_time_;
};

}  // namespace meniscus::apps
