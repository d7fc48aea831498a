#include <gtest/gtest.h>

#include <meniscus/support/detail/simd/functions.hpp>
#include <random>

namespace meniscus::test {

using namespace detail;
using Lanes = AllLanes<double>;

/// Returns the largest relative error of a function of packs, for x = argument(t), -1 < t < 1.
template <class Argument, class OfPack, class Exact>
double largest_error(const Argument& argument, const OfPack& of_pack, const Exact& exact) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  double largest = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    Array<double, Lanes::width> x, y;
    for (double& value : x.values) value = argument(uniform(random));
    Lanes{}.store(y[0], of_pack(Lanes::load(x[0])));
    for (int i = 0; i < Lanes::width; ++i) {
      const double error = std::abs(y[i] / exact(x[i]) - 1);
      if (!(error <= largest)) largest = std::isnan(error) ? HUGE_VAL : error;
    }
  }
  return largest;
}

TEST(SimdFunctions, AgreeWithTheCLibraryToRoundOff) {
  for (const double range : {1e-3, 1.0, 10.0, 690.0}) {
    EXPECT_LT(
        largest_error([&](double t) { return range * t; }, [](auto x) { return exponential_of(x); },
                      [](double x) { return std::exp(x); }),
        1e-15);
    EXPECT_LT(
        largest_error([&](double t) { return std::exp(range * t); },
                      [](auto x) { return logarithm_of(x); }, [](double x) { return std::log(x); }),
        1e-15);
  }
}

}  // namespace meniscus::test
