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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)

# The files that have kernels or include Kokkos. Every other source is host code.
meniscus_take(engine_sources sources /instances/)
meniscus_take(wide_sources sources /wide_loops/)
meniscus_take(kernel_sources sources
   /anderson.cpp /backend.cpp /cards.cpp /device.cpp /engine.cpp /flow_sums.cpp
  /fluid_kinds.cpp /host_threads.cpp /immiscible_kinds.cpp /instructions.cpp /kokkos.cpp)

# The host code that loops over the nodes during set-up and output, and so is worth optimising fully.
meniscus_take(loop_sources sources
  /boundary/ /calibration/ /domain/ /engine/ /solver/ /support/ /thermo/ /fields/ /walls/
  /checkpoint.cpp /field_file.cpp /initial_state.cpp /start/ /pore_space.cpp)

meniscus_take(networks sources /mpi_network.cpp /no_network.cpp)
if(MENISCUS_HAS_MPI)
  meniscus_take(network networks /mpi_network.cpp)
else()
  meniscus_take(network networks /no_network.cpp)
endif()

# An engine that is not asked for shrinks to an error message.
set(absent_sources "")
if(MENISCUS_ENGINES)
  set(absent_sources ${engine_sources})
  set(engine_sources "")
  foreach(name IN LISTS MENISCUS_ENGINES)
    meniscus_take(source absent_sources /${name}.cpp)
    if(NOT source)
      list(TRANSFORM absent_sources REPLACE ".*/(.*)\\.cpp" "\\1")
      message(FATAL_ERROR "MENISCUS_ENGINES has '${name}': choose from ${absent_sources}")
    endif()
    list(APPEND engine_sources ${source})
  endforeach()
endif()

add_library(meniscus_engines OBJECT ${engine_sources})
meniscus_kernel_code(meniscus_engines)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)  # whose compilers take long to read Kokkos
  set_target_properties(meniscus_engines PROPERTIES UNITY_BUILD_BATCH_SIZE 2)
else()
  set_target_properties(meniscus_engines PROPERTIES UNITY_BUILD OFF)
endif()
set(objects $<TARGET_OBJECTS:meniscus_engines>)

if(absent_sources)
  add_library(meniscus_absent_engines OBJECT ${absent_sources})
  meniscus_kernel_code(meniscus_absent_engines)
  target_compile_definitions(meniscus_absent_engines PRIVATE MENISCUS_ENGINE_IS_ABSENT)
  list(APPEND objects $<TARGET_OBJECTS:meniscus_absent_engines>)
endif()

add_library(meniscus_kernels OBJECT ${kernel_sources})
meniscus_kernel_code(meniscus_kernels)
target_link_libraries(meniscus_kernels PRIVATE Kokkos::kokkoskernels)

# A portable build has the inner loops for wider instructions too; see simd/instructions.hpp.
if(MENISCUS_HAS_WIDE_LOOPS)
  set(avx2_flags -mavx2 -mfma -mbmi2 -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
  foreach(name avx2 avx512)
    add_library(meniscus_${name} OBJECT ${wide_sources})
    meniscus_kernel_code(meniscus_${name})
    set_target_properties(meniscus_${name} PROPERTIES UNITY_BUILD OFF)
    # Without optimisation nothing is inlined, and these would share functions with other files.
    target_compile_options(meniscus_${name} PRIVATE ${${name}_flags} $<$<NOT:$<CONFIG:Release>>:-O2>)
    target_compile_definitions(meniscus_${name} PRIVATE MENISCUS_WIDE_LOOPS=${name})
    list(APPEND objects $<TARGET_OBJECTS:meniscus_${name}>)
  endforeach()
endif()

add_library(meniscus_host OBJECT ${sources} ${network})
meniscus_host_code(meniscus_host)
add_library(meniscus_host_loops OBJECT ${loop_sources})
meniscus_host_code(meniscus_host_loops FULL_SPEED)
foreach(target meniscus_host meniscus_host_loops)
  target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${target} PRIVATE fmt::fmt nlohmann_json::nlohmann_json HDF5::HDF5
                                          PNG::PNG TIFF::TIFF ZLIB::ZLIB)
  # Header-only, so that users of the library need not have it.
  target_include_directories(${target} SYSTEM PRIVATE "${TOMLPLUSPLUS_INCLUDE_DIR}")
  if(MENISCUS_HAS_MPI)
    target_link_libraries(${target} PRIVATE MPI::MPI_C)
    target_compile_definitions(${target} PRIVATE MENISCUS_HAS_MPI ${MENISCUS_WITHOUT_MPI_CXX})
  endif()
  add_dependencies(${target} meniscus_version)
  list(APPEND objects $<TARGET_OBJECTS:${target}>)
endforeach()

# Static, so that a program which uses Kokkos itself shares one copy of it with the library. In a
# wheel it is shared, or the module and each program would carry a copy of the kernels.
set(linkage STATIC)
if(SKBUILD)
  set(linkage SHARED)
endif()
add_library(meniscus_library ${linkage} $<TARGET_OBJECTS:meniscus_kernels> ${objects})
add_library(Meniscus::meniscus ALIAS meniscus_library)
set_target_properties(meniscus_library PROPERTIES OUTPUT_NAME meniscus EXPORT_NAME meniscus
                                                  INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_features(meniscus_library PUBLIC cxx_std_17)
target_include_directories(meniscus_library PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(meniscus_library PRIVATE Kokkos::kokkos Kokkos::kokkoskernels fmt::fmt
                                               HDF5::HDF5 PNG::PNG TIFF::TIFF ZLIB::ZLIB
                                               Threads::Threads)
if(MENISCUS_HAS_MPI)
  target_link_libraries(meniscus_library PRIVATE "$<LINK_ONLY:MPI::MPI_C>")
endif()

# For programs that include solver/kokkos.hpp, and so are compiled with Kokkos' flags.
add_library(meniscus_kokkos INTERFACE)
add_library(Meniscus::kokkos ALIAS meniscus_kokkos)
set_target_properties(meniscus_kokkos PROPERTIES EXPORT_NAME kokkos)
target_link_libraries(meniscus_kokkos INTERFACE meniscus_library Kokkos::kokkos)
