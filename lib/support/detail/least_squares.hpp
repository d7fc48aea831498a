#pragma once

#include <cmath>
#include <vector>

namespace meniscus::detail {

/// The least-squares weights of a few vectors, from their products with each other (`gram`, which
/// may be larger than needed) and with the target. A vector that the others nearly span gets the
/// weight 0.
inline std::vector<double> solve_normal_equations(std::vector<std::vector<double>> gram,
                                                  std::vector<double> products) {
  constexpr double least_independence = 1e-13;
  const std::size_t n = products.size();
  std::vector<double> squared_length(n);
  for (std::size_t i = 0; i < n; ++i) squared_length[i] = gram[i][i];

  // Gaussian elimination, the most independent vector first.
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
