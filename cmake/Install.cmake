include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/Meniscus")
install(TARGETS meniscus_library meniscus_kokkos EXPORT MeniscusTargets)
install(EXPORT MeniscusTargets NAMESPACE Meniscus:: DESTINATION "${config_dir}")
install(DIRECTORY lib/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/meniscus"
        FILES_MATCHING PATTERN "*.hpp" PATTERN detail EXCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# A Kokkos that this project built travels with the package, where no other project will find it.
set(bundled_kokkos_dir "${CMAKE_INSTALL_LIBDIR}/meniscus/kokkos")
if(MENISCUS_OWN_KOKKOS)
  install(DIRECTORY "${MENISCUS_OWN_KOKKOS}/" DESTINATION "${bundled_kokkos_dir}"
          USE_SOURCE_PERMISSIONS PATTERN complete EXCLUDE)
else()
  set(site_kokkos_dir "${Kokkos_DIR}")
  set(site_kernels_dir "${KokkosKernels_DIR}")
endif()

configure_package_config_file(cmake/MeniscusConfig.cmake.in MeniscusConfig.cmake
                              INSTALL_DESTINATION "${config_dir}" PATH_VARS bundled_kokkos_dir)
write_basic_package_version_file(MeniscusConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/MeniscusConfig.cmake"
              "${PROJECT_BINARY_DIR}/MeniscusConfigVersion.cmake" cmake/PreferHdf5.cmake
        DESTINATION "${config_dir}")

set(CPACK_GENERATOR TGZ)
set(CPACK_VERBATIM_VARIABLES ON)
string(TOLOWER "meniscus-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
       CPACK_PACKAGE_FILE_NAME)
if(MENISCUS_NATIVE)
  # Such an archive runs only on processors like this one; the preset "package" makes a portable one.
  string(APPEND CPACK_PACKAGE_FILE_NAME "-native")
endif()
include(CPack)
