execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_dir
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET HINTS "${nanobind_dir}")
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python module needs nanobind: install it for ${Python_EXECUTABLE}, or let "
                      "'pip install .' build the module")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" bindings/*.cpp)
# With nanobind's run time in a package of its own, one wheel serves every Python from 3.10 on.
nanobind_add_module(meniscus_python BACKEND_MODULE nanobind_backend NB_SUPPRESS_WARNINGS NOMINSIZE
                    ${sources})
meniscus_host_code(meniscus_python)
target_include_directories(meniscus_python PRIVATE bindings)
find_package(Threads REQUIRED)
target_link_libraries(meniscus_python PRIVATE Meniscus::meniscus fmt::fmt Threads::Threads)

# With PYTHONPATH set to this folder, the build's package can be imported where it is.
set(package "${CMAKE_CURRENT_BINARY_DIR}/meniscus")
set_target_properties(meniscus_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}"
                                                 INSTALL_RPATH "$ORIGIN/lib" INSTALL_RPATH_USE_LINK_PATH ON)
file(MAKE_DIRECTORY "${package}")
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/meniscus" meniscus/*.py*)
foreach(file IN LISTS modules)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/meniscus/${file}" "${package}/${file}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/meniscus_plot" "${CMAKE_CURRENT_BINARY_DIR}/meniscus_plot" SYMBOLIC)
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/apps/examples" "${package}/examples" SYMBOLIC)

if(SKBUILD)
  install(TARGETS meniscus_python DESTINATION meniscus)
  install(TARGETS meniscus_library DESTINATION meniscus/lib)
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/apps/examples" DESTINATION meniscus)
  if(MENISCUS_OWN_KOKKOS)  # whose licences must go with its code
    install(DIRECTORY "${MENISCUS_OWN_KOKKOS}/share/doc/" DESTINATION "${SKBUILD_METADATA_DIR}/licenses")
  endif()
endif()
