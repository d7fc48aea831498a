#include <fmt/format.h>

#include <algorithm>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/solver/detail/callbacks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

void Callbacks::add(const Ranks& ranks, Index interval, std::function<void()> callback) {
  if (is_calling_) throw InputError("a callback cannot add another: add it before the run");
  if (interval < 1)
    throw InputError(fmt::format("a callback's interval is {}: give 1 step or more", interval));
  require_agreement(ranks, {{"a callback's interval", fmt::to_string(interval)}},
                    "give every rank the same");
  callbacks_.push_back({interval, std::move(callback)});
}

Index Callbacks::steps_until_next(Index step, Index most) const {
  for (const Callback& callback : callbacks_)
    most = std::min(most, callback.interval - step % callback.interval);
  return most;
}

void Callbacks::call(Index step) {
  for (const Callback& callback : callbacks_) {
    if (step % callback.interval != 0) continue;
    is_calling_ = true;
    try {
      callback.call();
    } catch (...) {
      is_calling_ = false;
      throw;
    }
    is_calling_ = false;
  }
}

}  // namespace meniscus::detail
