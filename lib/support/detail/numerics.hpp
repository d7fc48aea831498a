#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace meniscus::detail {

/// Finds by bisection where `holds` turns false, between `inside`, where it is true, and `outside`.
template <class Predicate>
double bisect(double inside, double outside, const Predicate& holds, int halvings = 100) {
  for (int i = 0; i < halvings; ++i) {
    const double middle = (inside + outside) / 2;
    if (middle == inside || middle == outside) break;
    (holds(middle) ? inside : outside) = middle;
  }
  return (inside + outside) / 2;
}

/// Composite three-point Gauss-Legendre quadrature.
template <class Function>
double integrate(double from, double to, const Function& function, int panels = 200) {
  const double width = (to - from) / panels;
  const double offset = width / 2 * std::sqrt(0.6);
  double sum = 0;
  for (int i = 0; i < panels; ++i) {
    const double x = from + (i + 0.5) * width;
    sum += 5 * function(x - offset) + 8 * function(x) + 5 * function(x + offset);
  }
  return sum * width / 18;
}

/// Row i reads lower[i] x[i-1] + diagonal[i] x[i] + upper[i] x[i+1].
struct Tridiagonal {
  explicit Tridiagonal(std::size_t rows) : lower(rows), diagonal(rows), upper(rows) {}

  /// The Thomas algorithm, without pivoting.
  [[nodiscard]] std::vector<double> solve(std::vector<double> right) const {
    std::vector<double> pivot = diagonal;
    for (std::size_t i = 1; i < right.size(); ++i) {
      const double factor = lower[i] / pivot[i - 1];
      pivot[i] -= factor * upper[i - 1];
      right[i] -= factor * right[i - 1];
    }
    right.back() /= pivot.back();
    for (std::size_t i = right.size() - 1; i-- > 0;) {
      right[i] = (right[i] - upper[i] * right[i + 1]) / pivot[i];
    }
    return right;
  }

  std::vector<double> lower, diagonal, upper;
};

}  // namespace meniscus::detail
