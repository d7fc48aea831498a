#include <gtest/gtest.h>

#include <meniscus/support/detail/simd/functions.hpp>
#include <meniscus/support/detail/simd/table.hpp>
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

template <class Real>
void expect_the_cubic_of_each_lane() {
  constexpr int width = AllLanes<Real>::width;
  // The cubic of the interval i is i + 2 t + 3 t^2 + (i + 5) t^3.
  std::vector<Real> table;
  for (int i = 0; i < 7; ++i) table.insert(table.end(), {Real(i), 2, 3, Real(i + 5)});
  const std::vector<Real> places{0.5, 6.5, 0, 3.5, 7, 1.5, -2, NAN, 4.5, HUGE_VALF, 2.5};
  for (std::size_t first = 0; first < places.size(); ++first) {
    Array<Real, width> x, y;
    for (int lane = 0; lane < width; ++lane) x[lane] = places[(first + lane) % places.size()];
    AllLanes<Real>{}.store(y[0], piecewise_cubic(table.data(), 7, AllLanes<Real>::load(x[0])));
    for (int lane = 0; lane < width; ++lane) {
      const Real i = std::floor(x[lane]);
      for (const Real found : {y[lane], piecewise_cubic(table.data(), 7, x[lane])}) {
        EXPECT_TRUE(x[lane] - i == 0.5 ? found == i + 1.75 + (i + 5) / 8 : std::isnan(found))
            << x[lane] << " gives " << found;
      }
    }
  }
}

TEST(SimdFunctions, ATableGivesEachLaneItsCubicOrNaN) {
  expect_the_cubic_of_each_lane<double>();
  expect_the_cubic_of_each_lane<float>();
}

}  // namespace meniscus::test
