#pragma once

#include <functional>
#include <meniscus/domain/detail/distances.hpp>

namespace meniscus::detail {

/// The distance of a shape that has been moved, mirrored or cut off, but not shrunk. It is as steep
/// and as thread safe as the original, so that set-up keeps its threads and its k-d tree.
struct DerivedDistance {
  double operator()(const Vector& point) const { return change(original, point); }

  Shape original;
  std::function<double(const Shape&, const Vector&)> change;
};

template <class Change>
Shape derived(const Shape& shape, const Change& change) {
  return {DerivedDistance{shape, change}, shape.repeats, shape.inverted};
}

}  // namespace meniscus::detail
