#pragma once

#include <cmath>
#include <vector>

namespace meniscus::detail {

/// Finds the weights w that minimise |sum_i w_i v_i - t| for a few vectors v_i and a target t, by
/// solving the normal equations G w = b. `gram` is the matrix G_ij = v_i . v_j, and may have more
/// rows and columns than are used. `products` is b_i = v_i . t. A vector that is almost a linear
/// combination of the others gets the weight 0, which keeps the system well conditioned.
inline std::vector<double> solve_normal_equations(std::vector<std::vector<double>> gram,
                                                  std::vector<double> products) {
  constexpr double least_independence = 1e-13;
  const std::size_t n = products.size();
  std::vector<double> squared_length(n);
  for (std::size_t i = 0; i < n; ++i) squared_length[i] = gram[i][i];

  // This is Gaussian elimination with diagonal pivoting. The next pivot is the vector that has the
  // largest fraction of its length outside the span of the vectors already chosen.
  std::vector<std::size_t> order;
  std::vector<bool> used(n);
  while (true) {
    std::size_t pivot = n;
    double best = least_independence;
    for (std::size_t i = 0; i < n; ++i) {
      if (used[i] || !(gram[i][i] > best * squared_length[i])) continue;
      pivot = i;
      best = gram[i][i] / squared_length[i];
    }
    if (pivot == n) break;
    used[pivot] = true;
    order.push_back(pivot);
    for (std::size_t i = 0; i < n; ++i) {
      if (used[i]) continue;
      const double factor = gram[i][pivot] / gram[pivot][pivot];
      for (std::size_t j = 0; j < n; ++j) gram[i][j] -= factor * gram[pivot][j];
      products[i] -= factor * products[pivot];
    }
  }
  std::vector<double> weights(n);
  for (auto i = order.rbegin(); i != order.rend(); ++i) {
    double rest = products[*i];
    for (std::size_t j = 0; j < n; ++j) rest -= gram[*i][j] * weights[j];
    weights[*i] = rest / gram[*i][*i];
  }
  return weights;
}

}  // namespace meniscus::detail
