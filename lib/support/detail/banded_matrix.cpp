#include <algorithm>
#include <cmath>
#include <meniscus/support/detail/banded_matrix.hpp>
#include <numeric>

namespace meniscus::detail {

BandedMatrix::BandedMatrix(std::size_t rows, std::size_t reach)
    : rows_(rows), reach_(reach), values_(rows * (3 * reach + 1)), pivots_(rows), ends_(rows) {}

void BandedMatrix::factorize() {
  BandedMatrix& a = *this;
  factors_.assign(rows_ * reach_, 0);
  for (std::size_t i = 0; i < rows_; ++i) {
    ends_[i] = std::min(i + reach_ + 1, rows_);
    while (ends_[i] > i + 1 && a(i, ends_[i] - 1) == 0) --ends_[i];
  }
  for (std::size_t k = 0; k < rows_; ++k) {
    const std::size_t end_row = std::min(k + reach_ + 1, rows_);
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < end_row; ++i) {
      if (std::abs(a(i, k)) > std::abs(a(pivot, k))) pivot = i;
    }
    pivots_[k] = pivot;
    double* const upper = &a(k, k);
    if (pivot != k) {
      std::swap_ranges(upper, upper + (std::max(ends_[k], ends_[pivot]) - k), &a(pivot, k));
      std::swap(ends_[k], ends_[pivot]);
    }
    const std::size_t count = ends_[k] - k;
    for (std::size_t i = k + 1; i < end_row; ++i) {
      double* const row = &a(i, k);
      if (row[0] == 0) continue;
      const double factor = factors_[k * reach_ + i - k - 1] = row[0] / upper[0];
      for (std::size_t j = 1; j < count; ++j) row[j] -= factor * upper[j];
      ends_[i] = std::max(ends_[i], ends_[k]);
    }
  }
}

std::vector<double> BandedMatrix::solve(std::vector<double> b) const {
  for (std::size_t k = 0; k < rows_; ++k) {
    std::swap(b[k], b[pivots_[k]]);
    const std::size_t end_row = std::min(k + reach_ + 1, rows_);
    const double* const factors = factors_.data() + k * reach_;
    const double known = b[k];
    for (std::size_t i = k + 1; i < end_row; ++i) b[i] -= factors[i - k - 1] * known;
  }
  for (std::size_t k = rows_; k-- > 0;) {
    const double* const row = &values_[index(k, k)];
    const double known = std::inner_product(row + 1, row + (ends_[k] - k), b.data() + k + 1, 0.0);
    b[k] = (b[k] - known) / row[0];
  }
  return b;
}

}  // namespace meniscus::detail
