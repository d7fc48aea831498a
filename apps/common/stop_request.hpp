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
  /// On any rank; all must ask together.
  [[nodiscard]] bool is_made() const;

 private:
  const App& app_;
  Stopwatch clock_;
  std::optional<double> max_time_;
};

}  // namespace meniscus::apps
