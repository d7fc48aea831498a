file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" bench/*.cpp)
meniscus_take(kernel_sources sources /bandwidth.cpp /baseline.cpp)

add_library(meniscus_bench_kernels OBJECT ${kernel_sources})
meniscus_kernel_code(meniscus_bench_kernels)
target_include_directories(meniscus_bench_kernels PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")

meniscus_add_program(meniscus-bench ${sources})
target_link_libraries(meniscus-bench PRIVATE meniscus_bench_kernels)
