#include <gtest/gtest.h>

#include <meniscus/parallel/detail/idle_cores.hpp>

namespace meniscus::detail {
namespace {

TEST(IdleCores, TwoRanksOnTwoOfManyCoresAreToldTheFlags) {
  const std::string warning = idle_cores_warning({2, 4, 2, 64, false});
  for (const char* part :
       {"2 of a machine's 64 cores", "--map-by slot:PE=32", "--bind-to none", "--cpus-per-task=32"})
    EXPECT_NE(warning.find(part), std::string::npos) << warning;
}

TEST(IdleCores, OnlyAJobThatLeavesMuchIdleUnaskedIsTold) {
  EXPECT_NE(idle_cores_warning({1, 1, 1, 64, false}), "");  // bound by its launcher
  EXPECT_NE(idle_cores_warning({2, 2, 64, 64, true}), "");  // unbound, with one thread each
  EXPECT_NE(idle_cores_warning({1, 64, 1, 64, true}), "");  // all threads on one core
  EXPECT_EQ(idle_cores_warning({1, 4, 64, 64, true}), "");  // one of a sweep of runs
  EXPECT_EQ(idle_cores_warning({2, 128, 64, 64, false}), "");
  EXPECT_EQ(idle_cores_warning({48, 48, 48, 64, false}), "");
  EXPECT_EQ(idle_cores_warning({1, 1, 1, 2, false}), "");
}

}  // namespace
}  // namespace meniscus::detail
