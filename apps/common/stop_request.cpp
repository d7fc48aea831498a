#include "common/stop_request.hpp"

#include <csignal>

namespace meniscus::apps {
namespace {

volatile std::sig_atomic_t stop_signal = 0;

}  // namespace

StopRequest::StopRequest(App& app) : app_(app) {
  app.add_resume_flag();
  app.flags().option("--max-time", max_time_,
                     "Stop with a checkpoint after so many seconds of wall time", at_least(0));
}

void StopRequest::catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { stop_signal = signal; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
}

bool StopRequest::is_made() const {
  return stop_signal != 0 || (max_time_ && app_.seconds() >= *max_time_);
}

RunControl StopRequest::control() const {
  const auto show = [&progress = app_.progress(),
                     shown = Index{0}](const RunProgress& now) mutable {
    if (now.step == now.first_step) {
      progress.restart();
    } else {
      progress.count(now.step - shown, now.fluid_nodes);
      progress.show(now.residual ? fmt::format("step {}, residual {:.1e}", now.step, *now.residual)
                                 : fmt::format("step {} of {}", now.step, now.last_step),
                    static_cast<double>(now.step - now.first_step) /
                        static_cast<double>(now.last_step - now.first_step));
    }
    shown = now.step;
  };
  return {show, [this] { return is_made(); }, [this](const std::string& text) { app_.warn(text); }};
}

}  // namespace meniscus::apps
