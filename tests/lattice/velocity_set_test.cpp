#include <gtest/gtest.h>

#include <meniscus/lattice/detail/moments.hpp>
#include <random>

namespace meniscus::detail {
namespace {

template <class Lattice>
class VelocitySets : public testing::Test {};
using Lattices = testing::Types<D2Q9, D3Q19>;
TYPED_TEST_SUITE(VelocitySets, Lattices, );

TYPED_TEST(VelocitySets, AreIsotropicToFourthOrder) {
  constexpr int d = TypeParam::dimension;
  const auto moment = [](std::initializer_list<int> axes) {
    double sum = 0;
    for (int i = 0; i < TypeParam::directions; ++i) {
      double term = lattice_weight(d, i);
      for (const int axis : axes) term *= lattice_velocity(d, i, axis);
      sum += term;
    }
    return sum;
  };
  EXPECT_NEAR(moment({}), 1, 1e-15);
  for (int a = 0; a < d; ++a) {
    for (int b = 0; b < d; ++b) {
      EXPECT_NEAR(moment({a, b}), a == b ? 1.0 / 3 : 0, 1e-15);
      EXPECT_NEAR(moment({a, b, b}), 0, 1e-15);
      EXPECT_NEAR(moment({a, a, b, b}), a == b ? 1.0 / 3 : 1.0 / 9, 1e-15);
    }
    for (int i = 0; i < TypeParam::directions; ++i) {
      EXPECT_EQ(lattice_velocity(d, opposite(i), a), -lattice_velocity(d, i, a));
    }
  }
}

TYPED_TEST(VelocitySets, MomentsTransformBack) {
  std::mt19937 random(1);
  Populations<TypeParam, double> f{};
  for (double& value : f.values) value = static_cast<double>(random() % 1000);
  Populations<TypeParam, double> back{};
  add_moments<double>(back, moments_of<TypeParam>(f));
  for (int i = 0; i < TypeParam::directions; ++i) EXPECT_EQ(back[i], f[i]);
}

}  // namespace
}  // namespace meniscus::detail
