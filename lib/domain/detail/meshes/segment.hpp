#pragma once

#include <algorithm>
#include <array>
#include <meniscus/support/detail/vector_math.hpp>
#include <optional>

namespace meniscus::detail {

/// A straight segment that can be cut at planes across the axes, and searched piece by piece.
class Segment {
 public:
  Segment(const Vector& from, const Vector& to) : from_(from), way_(difference(to, from)) {}

  /// May be called up to six times.
  void cut_at(std::size_t axis, double coordinate) {
    const double share = (coordinate - from_[axis]) / way_[axis];
    if (!(share > 0 && share < 1)) return;
    std::size_t k = ++pieces_;
    for (; cuts_[k - 1] > share; --k) cuts_.at(k) = cuts_[k - 1];
    cuts_[k] = share;
  }

  /// Returns the first result of `hit(start, end)`, which is a fraction of a piece, as a fraction
  /// of the whole.
  template <class Hit>
  [[nodiscard]] std::optional<double> first_hit(const Hit& hit) const {
    for (std::size_t k = 0; k < pieces_; ++k) {
      const std::optional<double> found =
          hit(moved(from_, way_, cuts_[k]), moved(from_, way_, cuts_[k + 1]));
      if (found) return cuts_[k] + *found * (cuts_[k + 1] - cuts_[k]);
    }
    return std::nullopt;
  }

 private:
  Vector from_, way_;
  std::array<double, 8> cuts_{0, 1};
  std::size_t pieces_ = 1;
};

}  // namespace meniscus::detail
