#include <gtest/gtest.h>

#include <meniscus/support/detail/banded_matrix.hpp>
#include <random>

namespace meniscus::test {
namespace {

TEST(BandedMatrix, SolvesRandomSystemsThatNeedPivoting) {
  std::mt19937 random(15);
  std::uniform_real_distribution<double> entry(-1, 1);
  for (const std::size_t rows : {2U, 6U, 40U}) {
    for (const std::size_t reach : {1U, 3U, 9U}) {
      std::vector<double> x(rows);
      for (double& value : x) value = entry(random);
      detail::BandedMatrix matrix(rows, reach);
      std::vector<double> b(rows);
      for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = i - std::min(i, reach); j < std::min(rows, i + reach + 1); ++j) {
          matrix(i, j) = i == j ? 0 : entry(random);
          b[i] += matrix(i, j) * x[j];
        }
      }
      matrix.factorize();
      const std::vector<double> solution = matrix.solve(b);
      for (std::size_t i = 0; i < rows; ++i)
        EXPECT_NEAR(solution[i], x[i], 1e-8) << rows << ' ' << reach;
    }
  }
}

}  // namespace
}  // namespace meniscus::test
