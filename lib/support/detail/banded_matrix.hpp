#pragma once

#include <cstddef>
#include <vector>

namespace meniscus::detail {

/// A square matrix whose entries vanish further than `reach` from the diagonal.
///
/// The calibration's finite differences amplify the round-off of this solver and of
/// `solve_normal_equations`. Eigen's or LAPACK's in their place would change the fields of a run,
/// by as much as 1e-7.
class BandedMatrix {
 public:
  BandedMatrix() = default;
  BandedMatrix(std::size_t rows, std::size_t reach);

  /// The column must lie within the band.
  double& operator()(std::size_t row, std::size_t column) { return values_[index(row, column)]; }

  /// Replaces the matrix by its LU factors, with partial pivoting. A singular matrix gives
  /// solutions that are not finite.
  void factorize();
  /// Solves A x = b, once the matrix has been factorized.
  [[nodiscard]] std::vector<double> solve(std::vector<double> b) const;

 private:
  /// Exchanging rows widens the band above the diagonal to twice the reach.
  [[nodiscard]] std::size_t index(std::size_t row, std::size_t column) const {
    return row * (3 * reach_ + 1) + column + reach_ - row;
  }

  std::size_t rows_ = 0, reach_ = 0;
  std::vector<double> values_;
  /// The columns of L below the diagonal, each in one piece, as `solve` reads them.
  std::vector<double> factors_;
  std::vector<std::size_t> pivots_;
  /// One past the last column of each row that is not zero.
  std::vector<std::size_t> ends_;
};

}  // namespace meniscus::detail
