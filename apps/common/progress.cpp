#include "common/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace meniscus::apps {
namespace {

std::string clock_time(double seconds) {
  const auto whole = static_cast<Index>(std::min(seconds, 1e9));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(bool silent) : silent_(silent), on_terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() { clear(); }

void Progress::show(const std::string& note, std::optional<double> done) {
  const double now = clock_.seconds();
  const double pause = on_terminal_ ? 0.2 : std::clamp(now / 4, 10.0, 300.0);
  if (silent_ || now - last_shown_ < pause) return;
  last_shown_ = now;

  std::string line = fmt::format("{:.0f} MLUPS  {}", node_updates_ / now / 1e6, note);
  const double share = (part_ + std::clamp(done.value_or(0), 0.0, 1.0)) / parts_;
  if (done && share > 0) {
    constexpr std::size_t cells = 16;
    const std::string filled(static_cast<std::size_t>(share * cells), '#');
    line = fmt::format("{}{:3.0f}%  {} left  {}",
                       on_terminal_ ? fmt::format("[{:.<{}}] ", filled, cells) : "", 100 * share,
                       clock_time(now * (1 - share) / share), line);
  }
  if (on_terminal_) {
    std::cerr << "\r\033[K" + line.substr(0, terminal_columns() - 1) << std::flush;
    bar_is_drawn_ = true;
  } else {
    std::cerr << line + '\n';
  }
}

void Progress::restart() {
  clock_ = {};
  last_shown_ = node_updates_ = 0;
}

void Progress::clear() {
  if (bar_is_drawn_) std::cerr << "\r\033[K" << std::flush;
  bar_is_drawn_ = false;
}

}  // namespace meniscus::apps
