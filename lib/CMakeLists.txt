# Headers are included as <meniscus/folder/file.hpp>, here as when installed.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/meniscus" SYMBOLIC)

set(version_header "${CMAKE_CURRENT_BINARY_DIR}/meniscus_version.hpp")
add_custom_target(meniscus_version
  COMMAND ${CMAKE_COMMAND} "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}"
          "-DHEADER=${version_header}" -P "${PROJECT_SOURCE_DIR}/cmake/WriteVersion.cmake"
  BYPRODUCTS "${version_header}" VERBATIM)

add_library(meniscus_kernels OBJECT
  solver/detail/anderson.cpp
  solver/detail/backend.cpp
  solver/detail/engine.cpp
  solver/detail/engines/d2q9_double.cpp
  solver/detail/engines/d2q9_float.cpp
  solver/detail/engines/d3q19_double.cpp
  solver/detail/engines/d3q19_float.cpp)
meniscus_kernel_code(meniscus_kernels)
target_link_libraries(meniscus_kernels PRIVATE Kokkos::kokkoskernels)

add_library(meniscus_host OBJECT
  support/detail/agreement.cpp
  support/detail/checks.cpp
  support/detail/ranks.cpp
  thermo/detail/coexistence.cpp
  thermo/detail/equation_of_state.cpp
  thermo/detail/flat_interface.cpp
  thermo/detail/formulas.cpp
  thermo/detail/scale.cpp
  domain/shape.cpp
  domain/detail/decomposition.cpp
  domain/detail/geometry.cpp
  domain/detail/grid.cpp
  domain/detail/route.cpp
  boundary/detail/boundaries.cpp
  boundary/detail/wetting.cpp
  solver/properties.cpp
  solver/runtime.cpp
  solver/simulation.cpp
  solver/steady_state.cpp
  solver/detail/advice.cpp
  solver/detail/checked_problem.cpp
  solver/detail/fetch.cpp
  solver/detail/initial_state.cpp
  solver/detail/memory.cpp
  solver/detail/model.cpp
  solver/detail/same_job.cpp
  solver/detail/shares.cpp
  solver/detail/signature.cpp
  solver/detail/solver.cpp
  solver/detail/state_edits.cpp
  solver/detail/survey.cpp
  solver/detail/sweep_plan.cpp
  analysis/statistics.cpp
  analysis/detail/discrete_flow.cpp
  analysis/detail/drop.cpp
  analysis/detail/sphere_fit.cpp
  analysis/detail/shear_flow.cpp
  io/checkpoint.cpp
  io/field_file.cpp
  io/mask.cpp
  io/detail/case_facts.cpp
  io/detail/case_file.cpp
  io/detail/case_shapes.cpp
  io/detail/case_warnings.cpp
  io/detail/document.cpp
  io/detail/field_reader.cpp
  io/detail/field_layout.cpp
  io/detail/field_series.cpp
  io/detail/foreign_formats.cpp
  io/detail/image.cpp
  io/detail/mask_census.cpp
  io/detail/png_image.cpp
  io/detail/raw_image.cpp
  io/detail/section.cpp
  io/detail/tiff_image.cpp
  io/detail/typed_text.cpp
  io/detail/files.cpp
  io/detail/hdf5.cpp
  io/detail/names.cpp
  io/detail/summary.cpp)
meniscus_host_code(meniscus_host)
target_include_directories(meniscus_host PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(meniscus_host PRIVATE fmt::fmt nlohmann_json::nlohmann_json HDF5::HDF5
                                            PNG::PNG TIFF::TIFF)
# Header-only, so that users of the library need not have it.
target_include_directories(meniscus_host SYSTEM PRIVATE "${TOMLPLUSPLUS_INCLUDE_DIR}")
add_dependencies(meniscus_host meniscus_version)

# Static, so that a program which uses Kokkos itself shares one copy of it with the library.
add_library(meniscus_library STATIC
  $<TARGET_OBJECTS:meniscus_kernels> $<TARGET_OBJECTS:meniscus_host>)
add_library(Meniscus::meniscus ALIAS meniscus_library)
set_target_properties(meniscus_library PROPERTIES OUTPUT_NAME meniscus EXPORT_NAME meniscus)
target_compile_features(meniscus_library PUBLIC cxx_std_17)
target_include_directories(meniscus_library PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(meniscus_library PRIVATE Kokkos::kokkos Kokkos::kokkoskernels fmt::fmt
                                               HDF5::HDF5 PNG::PNG TIFF::TIFF)

if(MENISCUS_HAS_MPI)
  target_sources(meniscus_host PRIVATE support/detail/mpi_network.cpp)
  target_link_libraries(meniscus_host PRIVATE MPI::MPI_C)
  target_link_libraries(meniscus_library PRIVATE "$<LINK_ONLY:MPI::MPI_C>")
  target_compile_definitions(meniscus_host PRIVATE MENISCUS_HAS_MPI ${MENISCUS_WITHOUT_MPI_CXX})
else()
  target_sources(meniscus_host PRIVATE support/detail/no_network.cpp)
endif()
