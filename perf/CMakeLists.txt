add_library(meniscus_bench_kernels OBJECT bench/bandwidth.cpp bench/baseline.cpp)
meniscus_kernel_code(meniscus_bench_kernels)
target_include_directories(meniscus_bench_kernels PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")

meniscus_add_program(meniscus-bench bench/check.cpp bench/main.cpp bench/problems.cpp
                     bench/timing.cpp bench/traffic.cpp)
target_link_libraries(meniscus-bench PRIVATE meniscus_bench_kernels)
