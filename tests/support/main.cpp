#include <gtest/gtest.h>

#include <iostream>
#include <meniscus/meniscus.hpp>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  testing::GTEST_FLAG(death_test_style) = "threadsafe";
  // Listing the tests needs no device, so the runtime is not started for it.
  if (testing::GTEST_FLAG(list_tests)) return RUN_ALL_TESTS();
  try {
    const meniscus::Runtime runtime(argc, argv);
    return RUN_ALL_TESTS();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
