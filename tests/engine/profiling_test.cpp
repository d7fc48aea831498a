// What a Kokkos profiling tool sees of a run.

#include <Kokkos_Core.hpp>
#include <set>

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

namespace tools = Kokkos::Tools::Experimental;

class Profiling : public testing::Test {
 protected:
  static inline std::set<std::string> labels;
  static inline int allocations = 0;
  static inline int copies = 0;

  void SetUp() override {
    const auto kernel = [](const char* label, std::uint32_t, std::uint64_t*) {
      labels.insert(label);
    };
    tools::set_begin_parallel_for_callback(kernel);
    tools::set_begin_parallel_reduce_callback(kernel);
    tools::set_allocate_data_callback(
        [](Kokkos::Tools::SpaceHandle, const char* label, const void*, std::uint64_t) {
          labels.insert(label);
          ++allocations;
        });
    tools::set_begin_deep_copy_callback([](Kokkos::Tools::SpaceHandle, const char*, const void*,
                                           Kokkos::Tools::SpaceHandle, const char*, const void*,
                                           std::uint64_t) { ++copies; });
  }
  void TearDown() override { tools::set_callbacks({}); }
};

TEST_F(Profiling, EveryViewAndKernelIsLabelled) {
  for (const Schedule schedule : tested_schedules()) {
    Simulation simulation(obstacle_course(), {Precision::float64, schedule});
    run_to_steady_state(simulation, {1e-11, 40, 10, true, 2, 0});
    Simulation(heated(obstacle_course()), {Precision::float64, schedule}).advance(1);
  }
  EXPECT_EQ(labels.count("meniscus::pseudopotential::collide"), 1);
  EXPECT_EQ(labels.count("meniscus::engine::populations"), 1);
  for (const std::string& label : labels) {
    const auto folder = label.find("::") + 2;
    EXPECT_TRUE(label.rfind("Kokkos", 0) == 0 || (label.rfind("meniscus::", 0) == 0 &&
                                                  label.find("::", folder) != std::string::npos))
        << label;
  }
}

TEST_F(Profiling, StepsNeitherAllocateNorWaitForTheDevice) {
  for (const Schedule schedule : tested_schedules()) {
    Simulation simulation(obstacle_course(), {Precision::float64, schedule});
    simulation.advance(1);
    allocations = copies = 0;
    simulation.advance(256);
    EXPECT_EQ(allocations, 0);
    EXPECT_EQ(copies, 1);  // the check for divergence, once a batch

    Simulation with_heat(heated(obstacle_course()), {Precision::float64, schedule});
    allocations = copies = 0;
    with_heat.advance(256);
    EXPECT_EQ(allocations, 0);
    EXPECT_EQ(copies, 3);  // the sums for the vapour's pressure, and the new rules, come first
  }
}

}  // namespace
}  // namespace meniscus::test
