#include "common/stop_request.hpp"

#include <csignal>

namespace meniscus::apps {
namespace {

volatile std::sig_atomic_t stop_signal = 0;

}  // namespace

StopRequest::StopRequest(App& app) : app_(app) {
  app.add_resume_flag();
  app.flags().option("--max-time", "SECONDS", "Stop with a checkpoint after this wall time",
                     [this](const std::string& word) {
                       max_time_ = number_from(word, "--max-time");
                       if (*max_time_ < 0) throw InputError("--max-time is negative: give seconds");
                     });
}

void StopRequest::catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { stop_signal = signal; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
}

bool StopRequest::is_made() const {
  return stop_signal != 0 || (max_time_ && clock_.seconds() >= *max_time_);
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
