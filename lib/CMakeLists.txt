# Headers are included as <meniscus/folder/file.hpp>, here as when installed.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/meniscus" SYMBOLIC)

set(version_header "${CMAKE_CURRENT_BINARY_DIR}/meniscus_version.hpp")
add_custom_target(meniscus_version
  COMMAND ${CMAKE_COMMAND} "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}"
          "-DHEADER=${version_header}" -P "${PROJECT_SOURCE_DIR}/cmake/WriteVersion.cmake"
  BYPRODUCTS "${version_header}" VERBATIM)

# A header, since Kokkos' CUDA launcher drops the quotes of a definition on the command line.
file(CONFIGURE OUTPUT meniscus_gpu_target.hpp
     CONTENT "#pragma once\n#define MENISCUS_GPU_TARGET \"${MENISCUS_GPU_TARGET}\"\n")

set(kernel_sources
  support/detail/device.cpp
  support/detail/host_threads.cpp
  support/detail/machine/cards.cpp
  support/detail/simd/instructions.cpp
  boundary/detail/all_kinds.cpp
  engine/detail/backend.cpp
  engine/detail/engine.cpp
  engine/detail/instances/d2q9_double.cpp
  engine/detail/instances/d2q9_double_sparse.cpp
  engine/detail/instances/d2q9_float.cpp
  engine/detail/instances/d2q9_float_sparse.cpp
  engine/detail/instances/d3q19_double.cpp
  engine/detail/instances/d3q19_double_sparse.cpp
  engine/detail/instances/d3q19_float.cpp
  engine/detail/instances/d3q19_float_sparse.cpp
  solver/kokkos.cpp
  solver/detail/steady/anderson.cpp
  analysis/detail/flow_sums.cpp)
add_library(meniscus_kernels OBJECT ${kernel_sources})
meniscus_kernel_code(meniscus_kernels)
target_link_libraries(meniscus_kernels PRIVATE Kokkos::kokkoskernels)

# A portable build has the inner loops for wider instructions too; see simd/instructions.hpp.
set(wide_sources engine/detail/wide_loops/d3q19.cpp engine/detail/wide_loops/d2q9.cpp)
set(wide_objects "")
if(MENISCUS_HAS_WIDE_LOOPS)
  set(avx2_flags -mavx2 -mfma -mbmi2 -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
  foreach(name avx2 avx512)
    add_library(meniscus_${name} OBJECT ${wide_sources})
    meniscus_kernel_code(meniscus_${name})
    # Without optimisation nothing is inlined, and these would share functions with other files.
    target_compile_options(meniscus_${name} PRIVATE ${${name}_flags} $<$<NOT:$<CONFIG:Release>>:-O2>)
    target_compile_definitions(meniscus_${name} PRIVATE MENISCUS_WIDE_LOOPS=${name})
    list(APPEND wide_objects $<TARGET_OBJECTS:meniscus_${name}>)
  endforeach()
endif()

# Every other source is host code. One of the two networks is added at the end.
file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(REMOVE_ITEM host_sources ${kernel_sources} ${wide_sources}
     parallel/detail/mpi_network.cpp parallel/detail/no_network.cpp)
add_library(meniscus_host OBJECT ${host_sources})
meniscus_host_code(meniscus_host)
# These loop over the nodes during set-up and output, so they are worth optimising fully.
set_source_files_properties(
  domain/detail/meshes/box_tree.cpp domain/detail/meshes/closed_mesh.cpp
  domain/detail/meshes/patches.cpp
  domain/detail/meshes/ray_caster.cpp domain/detail/meshes/surface.cpp
  domain/detail/meshes/mesh_distance.cpp io/detail/fields/compressed_fields.cpp
  domain/detail/sampled/fluid_distance.cpp domain/detail/thin_walls.cpp domain/detail/repeated.cpp
  domain/detail/sampled/stepped_walls.cpp studies/detail/pore_space.cpp
  domain/smoothing.cpp domain/detail/distances.cpp domain/detail/geometry.cpp domain/detail/grid.cpp
  thermo/detail/equation_of_state.cpp boundary/detail/boundaries.cpp
  boundary/detail/wetting_stencil.cpp model/detail/initial_state.cpp solver/detail/solver.cpp
  io/checkpoint.cpp io/field_file.cpp support/detail/banded_matrix.cpp
  calibration/detail/flat_layer.cpp engine/detail/sites/sparse_index.cpp
  engine/detail/schedules/sweep_plan.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_include_directories(meniscus_host PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(meniscus_host PRIVATE fmt::fmt nlohmann_json::nlohmann_json HDF5::HDF5
                                            PNG::PNG TIFF::TIFF ZLIB::ZLIB)
# Header-only, so that users of the library need not have it.
target_include_directories(meniscus_host SYSTEM PRIVATE "${TOMLPLUSPLUS_INCLUDE_DIR}")
add_dependencies(meniscus_host meniscus_version)

# Static, so that a program which uses Kokkos itself shares one copy of it with the library. In a
# wheel it is shared, or the module and each program would carry a copy of the kernels.
set(linkage STATIC)
if(SKBUILD)
  set(linkage SHARED)
endif()
add_library(meniscus_library ${linkage}
  $<TARGET_OBJECTS:meniscus_kernels> $<TARGET_OBJECTS:meniscus_host> ${wide_objects})
add_library(Meniscus::meniscus ALIAS meniscus_library)
set_target_properties(meniscus_library PROPERTIES OUTPUT_NAME meniscus EXPORT_NAME meniscus
                                                  INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_features(meniscus_library PUBLIC cxx_std_17)
target_include_directories(meniscus_library PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(meniscus_library PRIVATE Kokkos::kokkos Kokkos::kokkoskernels fmt::fmt
                                               HDF5::HDF5 PNG::PNG TIFF::TIFF ZLIB::ZLIB
                                               Threads::Threads)

# For programs that include solver/kokkos.hpp, and so are compiled with Kokkos' flags.
add_library(meniscus_kokkos INTERFACE)
add_library(Meniscus::kokkos ALIAS meniscus_kokkos)
set_target_properties(meniscus_kokkos PROPERTIES EXPORT_NAME kokkos)
target_link_libraries(meniscus_kokkos INTERFACE meniscus_library Kokkos::kokkos)

if(MENISCUS_HAS_MPI)
  target_sources(meniscus_host PRIVATE parallel/detail/mpi_network.cpp)
  target_link_libraries(meniscus_host PRIVATE MPI::MPI_C)
  target_link_libraries(meniscus_library PRIVATE "$<LINK_ONLY:MPI::MPI_C>")
  target_compile_definitions(meniscus_host PRIVATE MENISCUS_HAS_MPI ${MENISCUS_WITHOUT_MPI_CXX})
else()
  target_sources(meniscus_host PRIVATE parallel/detail/no_network.cpp)
endif()
