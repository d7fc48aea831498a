#include <meniscus/solver/kokkos.hpp>

#include "parallel/groups.hpp"

namespace meniscus::test {

/// Fills in a drag that grows with x and y, so that a wrong origin of a block shows.
void fill_drag(const DeviceFields& now, const VectorView& force) {
  const Kokkos::MDRangePolicy<Kokkos::Rank<2>> nodes({0, 0},
                                                     {force.extent_int(0), force.extent_int(1)});
  Kokkos::parallel_for(
      "meniscus::test::drag", nodes, KOKKOS_LAMBDA(int x, int y) {
        const auto distance = static_cast<double>(now.origin[0] + x + 2 * (now.origin[1] + y));
        const double drag = 1e-5 * distance * now.density(x, y, 0);
        for (int a = 0; a < 2; ++a) force(x, y, 0, a) = -drag * now.velocity(x, y, 0, a);
      });
}

namespace {

Problem without_force_field() {
  Problem problem = across_the_cuts(2);
  problem.force.field = {};
  return problem;
}

void add_drag(Simulation& simulation) {
  call_every(simulation, 4,
             [&simulation, force = make_force_field(simulation)](const DeviceFields& now) {
               fill_drag(now, force);
               set_force_field(simulation, force);
             });
}

using DeviceForceOnRanks = WithSharedFolder;

TEST_F(DeviceForceOnRanks, ActsAsOnOneRankAndResumesOnOthers) {
  const Problem problem = without_force_field();
  Simulation alone(problem);
  add_drag(alone);
  alone.advance(41);
  const Fields whole = alone.fields();
  EXPECT_GT(largest_difference(whole, fields_after(problem, 41)), 1e-5);

  Simulation shared(problem, {}, {MPI_COMM_WORLD, {}, {2, 2}});
  add_drag(shared);
  shared.advance(22);  // between two calls, so that the checkpoint must hold the force
  write_checkpoint(shared, folder / "checkpoint.h5");
  on_ranks(3, [&](const Communicator& group) {
    Simulation resumed(problem, {}, {group});
    add_drag(resumed);
    read_checkpoint(resumed, folder / "checkpoint.h5");
    resumed.advance(19);
    EXPECT_LT(largest_difference_in(resumed.fields(), whole), 1e-12);
  });
}

TEST_F(DeviceForceOnRanks, AFaultOnOneRankIsThrownOnAll) {
  Simulation shared(without_force_field(), {}, {MPI_COMM_WORLD, {}, {2, 2}});
  const bool is_faulty = world().own() == 2;
  const VectorView force =
      is_faulty ? VectorView("meniscus::test::force", 1, 1, 1, 2) : make_force_field(shared);
  EXPECT_TRUE(fails_with([&] { set_force_field(shared, force); }, {"31 x 27 x 1", "rank 2"}));

  call_every(shared, 5, [is_faulty](const DeviceFields&) {
    if (is_faulty) throw RunError("enough");
  });
  EXPECT_TRUE(fails_with<RunError>([&] { shared.advance(9); }, {"enough"}));
  shared.advance(4);
  EXPECT_LT(largest_difference_in(shared.fields(), fields_after(without_force_field(), 9)), 1e-12);
}

}  // namespace
}  // namespace meniscus::test
