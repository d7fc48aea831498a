#pragma once

#include <mpi.h>

#include <meniscus/parallel/detail/ranks.hpp>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

// These tests run on four ranks. A test that needs a smaller job uses the last few of them.

namespace meniscus::test {

inline detail::Ranks world() { return detail::Ranks(MPI_COMM_WORLD); }

/// Calls `work(communicator)` on the last `count` ranks.
template <class Work>
void on_ranks(int count, const Work& work) {
  ASSERT_GE(world().count(), count);
  const bool takes_part = world().own() >= world().count() - count;
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, takes_part ? 0 : MPI_UNDEFINED, 0, &group);
  if (takes_part) {
    work(Communicator(group));
    MPI_Comm_free(&group);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

/// Returns the largest difference between a rank's block and the same nodes of the whole grid.
inline double largest_difference_in(const Fields& block, const Fields& whole) {
  double largest = 0;
  for (std::size_t i = 0; i < block.density.size(); ++i) {
    const auto [x, y, z] = block.node(i);
    const NodeState expected = state_at(whole, whole.index(x, y, z));
    largest = std::max(largest, largest_difference(state_at(block, i), expected));
  }
  return largest;
}

/// Returns a problem whose features straddle the boundaries between blocks. A drop and a wetting
/// ball lie at the centre, where the blocks meet. Another ball lies at the corner, where the
/// periodic boundaries meet.
inline Problem across_the_cuts(int dimension) {
  const double z = dimension == 3 ? 1 : 0;
  Problem problem = dimension == 3 ? two_phase({23, 25, 19}) : two_phase({67, 53});
  const Vector middle = dimension == 3 ? Vector{11.2, 12.4, 9.1} : Vector{33.2, 26.4};
  const double radius = dimension == 3 ? 3.3 : 7.3;
  problem.solids = {{ball(detail::moved(middle, {1, 0.3, 0.2 * z}, 0.8 * radius), radius), {55}},
                    {ball({0.3, -0.6, 0.4 * z}, radius), {125}}};
  problem.initial.regions = {{Phase::liquid,
                              ball(detail::moved(middle, {-1, -0.4, 0}, radius), 2.3 * radius),
                              {0.02, -0.01, 0.01 * z}}};
  problem.initial.noise = 1e-3;
  problem.force.gravity = {-1e-6, 3e-6, 1e-6 * z};
  problem.force.field = [](const Vector& x) { return Vector{1e-7 * x[1], -1e-7 * x[0]}; };
  return problem;
}

/// A fixture with one folder for all ranks.
class WithSharedFolder : public WithScratchFolder {
 protected:
  void SetUp() override {
    if (world().is_first()) WithScratchFolder::SetUp();
    folder = world().broadcast(folder);
  }
  void TearDown() override {
    world().check_errors();
    if (world().is_first()) WithScratchFolder::TearDown();
  }
};

}  // namespace meniscus::test
