// What a GPU would punish, tested without one. This file is compiled with Kokkos' bounds checks.

#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/detail/instances/instantiate.hpp>
#include <numeric>
#include <random>

#include "support/heat.hpp"

namespace meniscus::test {

using namespace detail;

/// Runs a kernel's items one by one, in another random order each time. If any item read what
/// another writes, the result would change.
struct ShuffledLaunch {
  static constexpr bool can_sweep_rows = false;

  template <class Body>
  static void for_each(const char* /*label*/, Index count, const Body& body,
                       Index /*worth_threads*/ = 0) {
    static std::mt19937 random(3);
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    if (shuffles) std::shuffle(order.begin(), order.end(), random);
    for (const Index i : order) ParallelLaunch::visit_items<Body>(&body, i, i + 1);
  }

  static inline bool shuffles = true;
};

template <class Lattice, class Sites>
Fields checked_run(const Problem& problem, bool shuffled) {
  ShuffledLaunch::shuffles = shuffled;
  Solver solver(
      problem,
      {Precision::float64, Schedule::node, Sites::is_sparse ? Storage::sparse : Storage::dense}, {},
      engine_with_models<ShuffledLaunch, LatticeState<Lattice, double, Sites>>);
  solver.advance(15);
  return fields_of(solver);
}

template <class Lattice, class Sites = DenseSites>
void expect_no_race(const Problem& problem) {
  if (!runs_on_host) GTEST_SKIP() << "the shuffled order runs on the host";
  const Fields shuffled = checked_run<Lattice, Sites>(problem, true);
  EXPECT_EQ(largest_difference(shuffled, checked_run<Lattice, Sites>(problem, false)), 0);
  EXPECT_LT(largest_difference(shuffled, fields_after(problem, 15)),
            problem.fluid.model == FluidModel::immiscible ? mixture_round_off : 1e-12);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessAmongObstacles) { expect_no_race<D2Q9>(obstacle_course()); }

TEST(GpuDiscipline, NoRaceOrStrayAccessInThreeDimensions) {
  expect_no_race<D3Q19>(obstacle_course_3d());
}

TEST(GpuDiscipline, NoRaceOrStrayAccessAtShiftedPeriodicSides) {
  Problem problem = obstacle_course();
  problem.domain.periodic = {true, true, true};
  problem.domain.shift[1] = 5;
  expect_no_race<D2Q9>(problem);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessAtClosedLinks) {
  expect_no_race<D2Q9>(among_specks(2));
  expect_no_race<D3Q19>(among_specks(3));
}

TEST(GpuDiscipline, NoRaceOrStrayAccessInOurOwnFormsOfTheCollision) {
  for (const Problem& problem : in_our_own_forms(obstacle_course())) expect_no_race<D2Q9>(problem);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessAtOpenSides) {
  for (const Problem& problem : open_courses(2)) expect_no_race<D2Q9>(problem);
  for (const Problem& problem : open_courses(3)) expect_no_race<D3Q19>(problem);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessInSparseStorage) {
  for (const Problem& problem : {rock({24, 20, 17}), among_specks(3), open_courses(3)[1]})
    expect_no_race<D3Q19, SparseSites<D3Q19>>(problem);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessWithHeat) {
  for (const Problem& problem : heated_courses(2)) expect_no_race<D2Q9>(problem);
  expect_no_race<D3Q19>(heated_courses(3)[0]);
  expect_no_race<D3Q19, SparseSites<D3Q19>>(heated_courses(3)[3]);
}

TEST(GpuDiscipline, NoRaceOrStrayAccessWithImmiscibleFluids) {
  for (const Problem& problem : immiscible_courses(2)) expect_no_race<D2Q9>(problem);
  expect_no_race<D3Q19>(immiscible_courses(3)[1]);
  expect_no_race<D3Q19, SparseSites<D3Q19>>(immiscible_courses(3)[2]);
}

TEST(GpuDiscipline, BoundsAreChecked) {
  const auto stray_access = [] {
    const DeviceView<double**> view("meniscus::test::view", 2, 3);
    try {
      const DeviceSpan<double**> span = view;
      span(0, 3) = 1;
    } catch (const std::runtime_error& error) {  // Kokkos 3 throws, Kokkos 4 aborts
      Kokkos::abort(error.what());
    }
  };
  if (!runs_on_host) GTEST_SKIP() << "the access runs on the host";
  EXPECT_DEATH(stray_access(), "bounds");
}

TEST(GpuDiscipline, OffsetsPassThirtyTwoBits) {
  const Block block(2, {}, {100000, 100000, 1}, 8);
  const Coordinates last{99999, 99999, 0};
  EXPECT_GT(block.site(last), Index{1} << 33);
  EXPECT_EQ(block.layout().site_of_node(block.layout().nodes() - 1), block.site(last));
  EXPECT_EQ(block.node_at_site(block.site(last)), last);
  static_assert(sizeof(DeviceSpan<double**>().stride(0)) == 8);
}

TEST(GpuDiscipline, MemoryIsNotUnified) {
  constexpr bool host_can_read =
      Kokkos::SpaceAccessibility<Kokkos::HostSpace, MemorySpace>::accessible;
  EXPECT_EQ(host_can_read, runs_on_host);
}

}  // namespace meniscus::test
