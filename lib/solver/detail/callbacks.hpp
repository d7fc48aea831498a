#pragma once

#include <functional>
#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

namespace meniscus::detail {

/// The functions that a run calls after each step whose number is a multiple of their interval.
class Callbacks {
 public:
  void add(const Ranks& ranks, Index interval, std::function<void()> callback);
  [[nodiscard]] bool empty() const { return callbacks_.empty(); }
  [[nodiscard]] bool is_calling() const { return is_calling_; }

  /// Returns how many steps may follow this one until a call is due, but no more than `most`.
  [[nodiscard]] Index steps_until_next(Index step, Index most) const;
  void call(Index step);

 private:
  struct Callback {
    Index interval;
    std::function<void()> call;
  };
  std::vector<Callback> callbacks_;
  bool is_calling_ = false;
};

}  // namespace meniscus::detail
