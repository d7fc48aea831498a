find_package(GTest REQUIRED)
include(GoogleTest)

add_library(meniscus_test_support STATIC support/main.cpp support/paper_solver.cpp)
meniscus_host_code(meniscus_test_support)
target_include_directories(meniscus_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(meniscus_test_support PUBLIC Meniscus::meniscus GTest::gtest)

if(NOT MENISCUS_BUILD_APPS)
  message(FATAL_ERROR "The tests need the programs: set MENISCUS_BUILD_APPS, or unset MENISCUS_BUILD_TESTS")
endif()

# These have kernels or need several ranks, and so get programs of their own.
file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
meniscus_take(kernel_tests host_tests
  /any_model_test.cpp /gpu_discipline_test.cpp /kokkos_test.cpp /profiling_test.cpp
  /simd_functions_test.cpp)
meniscus_take(rank_tests host_tests /faults_test.cpp /same_answer_test.cpp)
meniscus_take(rank_kernel_tests host_tests /any_model_on_ranks_test.cpp /device_force_test.cpp)

add_executable(meniscus_tests ${host_tests})
meniscus_host_code(meniscus_tests)
target_link_libraries(meniscus_tests PRIVATE meniscus_test_support meniscus_app_support)
# A header, since Kokkos' CUDA launcher drops the quotes of a definition on the command line.
file(CONFIGURE OUTPUT source_dir.hpp CONTENT "#define MENISCUS_SOURCE_DIR \"${PROJECT_SOURCE_DIR}\"\n")
target_include_directories(meniscus_test_support PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
# CTest runs one test on each core. A test still has two threads, so that a race can show.
# The test presets make a thread sleep while it waits.
set(two_threads ENVIRONMENT OMP_NUM_THREADS=2)
gtest_discover_tests(meniscus_tests DISCOVERY_MODE PRE_TEST PROPERTIES ${two_threads}
                     TEST_FILTER "-PaperEquations.*:StepPairs.*")
foreach(suite PaperEquations StepPairs)
  foreach(threads 1 2 3)
    add_test(NAME ${suite}.With${threads}Threads COMMAND meniscus_tests --gtest_filter=${suite}.*)
    set_tests_properties(${suite}.With${threads}Threads
                         PROPERTIES ENVIRONMENT OMP_NUM_THREADS=${threads})
  endforeach()
endforeach()

add_executable(meniscus_kernel_tests ${kernel_tests})
meniscus_kernel_code(meniscus_kernel_tests)
target_compile_options(meniscus_kernel_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(meniscus_kernel_tests PRIVATE KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK=)
# Its objects come before the library's, so the linker keeps the checked copy of what both define.
target_link_libraries(meniscus_kernel_tests PRIVATE meniscus_test_support)
gtest_discover_tests(meniscus_kernel_tests DISCOVERY_MODE PRE_TEST PROPERTIES ${two_threads})

include(../cmake/CheckupArchive.cmake)

if(MENISCUS_HAS_MPI)
  add_executable(meniscus_rank_tests parallel/main.cpp ${rank_tests})
  meniscus_host_code(meniscus_rank_tests)
  add_library(meniscus_rank_kernel_tests OBJECT ${rank_kernel_tests})
  meniscus_kernel_code(meniscus_rank_kernel_tests)
  target_compile_options(meniscus_rank_kernel_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  foreach(target meniscus_rank_tests meniscus_rank_kernel_tests)
    target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
    target_compile_definitions(${target} PRIVATE ${MENISCUS_WITHOUT_MPI_CXX})
    target_link_libraries(${target} PRIVATE meniscus_app_support GTest::gtest MPI::MPI_C)
  endforeach()
  target_link_libraries(meniscus_rank_tests PRIVATE meniscus_rank_kernel_tests)
  add_test(NAME FourRanks COMMAND "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} 4
                                  $<TARGET_FILE:meniscus_rank_tests> --gtest_brief=1)
  # Open MPI must be told that ranks may share a core, and that a container's root may run them.
  # They share one machine, and Open MPI 5 complains if it finds no network between them.
  set(mpi_environment OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
                      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=^tcp)
  add_executable(snippet_ranks ../docs/snippets/ranks.cpp)
  meniscus_host_code(snippet_ranks)
  target_compile_definitions(snippet_ranks PRIVATE ${MENISCUS_WITHOUT_MPI_CXX})
  target_link_libraries(snippet_ranks PRIVATE Meniscus::meniscus MPI::MPI_C)
  add_test(NAME Manual.ranks COMMAND "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:snippet_ranks>)
  set_tests_properties(FourRanks Manual.ranks PROPERTIES TIMEOUT 1200 PROCESSORS 2 COST 3
                       ENVIRONMENT "${mpi_environment};OMP_NUM_THREADS=1")
  list(APPEND mpi_environment "MENISCUS_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endif()

set(MENISCUS_TEST_PYTHON python3 CACHE STRING "A Python with the packages of tests/requirements.txt")
file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS test_*.py)
if(NOT MENISCUS_HAS_MPI)
  list(FILTER python_tests EXCLUDE REGEX "/tests/parallel/[^/]*$")
endif()
if(NOT Kokkos_ENABLE_CUDA)
  list(FILTER python_tests EXCLUDE REGEX "/test_mock_gpu.py$")
endif()
if(NOT MENISCUS_BUILD_PYTHON)
  list(FILTER python_tests EXCLUDE REGEX "/tests/python/[^/]*$")
endif()
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  # Python is not built with the sanitizer, and does not free all its memory at exit.
  foreach(library libasan libstdc++)
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=${library}.so
                    OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
    string(APPEND preloaded "${path}:")
  endforeach()
  set(module_environment "LD_PRELOAD=${preloaded}" ASAN_OPTIONS=detect_leaks=0)
endif()
foreach(file IN LISTS python_tests)
  get_filename_component(name "${file}" NAME_WE)
  add_test(NAME ${name}
           COMMAND "${MENISCUS_TEST_PYTHON}" -B -m pytest -q -p no:cacheprovider "${file}")
  # A greater cost starts earlier, so that the short C++ tests fill the gaps at the end.
  set_tests_properties(${name} PROPERTIES COST 1 ENVIRONMENT
                       "MENISCUS_BUILD=${PROJECT_BINARY_DIR};${mpi_environment}")
  if(file MATCHES "/tests/parallel/")
    set_tests_properties(${name} PROPERTIES PROCESSORS 2 COST 3)
  else()
    set_property(TEST ${name} APPEND PROPERTY ${two_threads})
  endif()
  if(name MATCHES "^test_(consumer|mixed_builds)$")  # which share the fixture fetched_build
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK fetched_build COST 2)
  endif()
  if(name MATCHES "^test_python_")
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT ${module_environment})
  endif()
endforeach()

# The manual's programs; test_layout.py checks that its pages quote them exactly.
foreach(source consumer/drop.cpp ../docs/snippets/channel.cpp ../docs/snippets/run_case.cpp
               ../docs/snippets/water_drop.cpp)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(snippet_${name} ${source})
  meniscus_host_code(snippet_${name})
  target_link_libraries(snippet_${name} PRIVATE Meniscus::meniscus)
endforeach()
add_executable(snippet_drag consumer/drag.cpp)
meniscus_kernel_code(snippet_drag)
target_link_libraries(snippet_drag PRIVATE Meniscus::kokkos)
foreach(name drop channel drag water_drop)
  add_test(NAME Manual.${name} COMMAND snippet_${name})
endforeach()
add_test(NAME Manual.run_case
         COMMAND snippet_run_case "${PROJECT_SOURCE_DIR}/apps/examples/oscillation.toml")
set_tests_properties(Manual.drop Manual.channel Manual.drag Manual.run_case
                     PROPERTIES ${two_threads})
