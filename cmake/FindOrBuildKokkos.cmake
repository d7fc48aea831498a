# Finds Kokkos and Kokkos Kernels. An installed copy is preferred. Without one, tools/get-kokkos
# builds them, and MENISCUS_OWN_KOKKOS is set to the prefix of that build. MENISCUS_GPU_TARGET is
# set to the compiler's name of the GPU that Kokkos was built for.

include("${CMAKE_CURRENT_LIST_DIR}/GpuArch.cmake")

if(NOT MENISCUS_BACKEND MATCHES "^(|openmp|serial|cuda|hip)$")
  message(FATAL_ERROR "MENISCUS_BACKEND is '${MENISCUS_BACKEND}': use openmp, serial, cuda or hip")
endif()

# Sets `result` to the back end of the Kokkos in a folder. It reads the configuration as text,
# because find_package would define the targets of that Kokkos, which cannot be undone.
function(meniscus_backend_of kokkos_dir result)
  file(STRINGS "${kokkos_dir}/KokkosConfigCommon.cmake" devices REGEX "Kokkos_DEVICES ")
  string(TOLOWER "${devices}" devices)
  set(${result} other PARENT_SCOPE)
  foreach(backend serial openmp cuda hip)
    if(devices MATCHES "[^a-z]${backend}[^a-z]")
      set(${result} ${backend} PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# Sets `result` to why the Kokkos in a folder does not serve the GPU that the user has named, or to
# nothing.
function(meniscus_conflict_with_gpu kokkos_dir result)
  set(conflict "")
  meniscus_backend_of("${kokkos_dir}" backend)
  if(MENISCUS_GPU_ARCH AND backend MATCHES "cuda|hip")
    meniscus_gpu_arch(${backend} "${MENISCUS_GPU_ARCH}" wanted)
    file(STRINGS "${kokkos_dir}/KokkosConfigCommon.cmake" architectures REGEX "Kokkos_ARCH ")
    meniscus_gpu_target_among("${architectures}" target)
    if(NOT target STREQUAL wanted_TARGET)
      set(conflict "it was built for the GPU ${target}, and not for ${wanted} (${wanted_TARGET})")
    endif()
  elseif(MENISCUS_GPU_ARCH)
    set(conflict "its back end is ${backend}, which cannot use the GPU ${MENISCUS_GPU_ARCH}")
  endif()
  set(${result} "${conflict}" PARENT_SCOPE)
endfunction()

# Sets Kokkos_DIR if an installed Kokkos has a suitable back end and GPU.
function(meniscus_look_for_installed_kokkos)
  set(named ${Kokkos_ROOT} $ENV{Kokkos_ROOT})
  set(prefixes ${CMAKE_PREFIX_PATH} $ENV{CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH})
  if(named)
    set(prefixes ${named})
  endif()
  string(REPLACE ":" ";" prefixes "${prefixes}")
  foreach(prefix IN LISTS prefixes)
    file(GLOB configs "${prefix}/KokkosConfig.cmake" "${prefix}/lib*/cmake/Kokkos/KokkosConfig.cmake"
         "${prefix}/lib/*/cmake/Kokkos/KokkosConfig.cmake")
    foreach(config IN LISTS configs)
      get_filename_component(dir "${config}" DIRECTORY)
      meniscus_backend_of("${dir}" found)
      # Debian's binary package has only the Serial back end, so a Serial Kokkos is used only if the
      # user asks for that back end or names the installation.
      if(NOT found STREQUAL MENISCUS_BACKEND AND
         (MENISCUS_BACKEND OR (NOT named AND found STREQUAL "serial")))
        message(STATUS "Passing over the Kokkos in ${dir}: its back end is ${found}")
        continue()
      endif()
      meniscus_conflict_with_gpu("${dir}" conflict)
      if(NOT conflict)
        set(Kokkos_DIR "${dir}" CACHE PATH "The folder of KokkosConfig.cmake" FORCE)
        return()
      elseif(named)
        message(FATAL_ERROR "Kokkos_ROOT leads to ${dir}, but ${conflict}: leave out --arch and "
                            "MENISCUS_GPU_ARCH, or unset Kokkos_ROOT")
      endif()
      message(WARNING "Passing over the Kokkos in ${dir}: ${conflict}")
    endforeach()
  endforeach()
  if(named)
    message(FATAL_ERROR "Kokkos_ROOT (${named}) holds no Kokkos with the back end "
                        "'${MENISCUS_BACKEND}': correct it, unset it, or use the preset 'site'")
  endif()
endfunction()

function(meniscus_build_kokkos)
  set(backend "${MENISCUS_BACKEND}")
  set(arch "")
  if(NOT backend)
    set(backend openmp)
  endif()
  if(backend MATCHES "cuda|hip")
    meniscus_gpu_arch(${backend} "${MENISCUS_GPU_ARCH}" arch)
  elseif(MENISCUS_GPU_ARCH)
    message(FATAL_ERROR "The back end ${backend} cannot use the GPU ${MENISCUS_GPU_ARCH}: choose "
                        "cuda or hip, or leave out --arch and MENISCUS_GPU_ARCH")
  endif()
  if(DEFINED ENV{MENISCUS_CACHE})
    set(cache "$ENV{MENISCUS_CACHE}")
  elseif(DEFINED ENV{XDG_CACHE_HOME})
    set(cache "$ENV{XDG_CACHE_HOME}/meniscus")
  else()
    set(cache "$ENV{HOME}/.cache/meniscus")
  endif()
  # Each compiler gets its own build, since a library built with one compiler's OpenMP does not link
  # with another's.
  string(TOLOWER "${CMAKE_CXX_COMPILER_ID}" compiler)
  string(JOIN "-" name ${backend} ${arch} ${compiler})
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env "CXX=${CMAKE_CXX_COMPILER}"
            bash "${PROJECT_SOURCE_DIR}/tools/get-kokkos" ${backend} "${cache}/${name}" ${arch}
    RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "Kokkos could not be built; see above. To use your own, set Kokkos_ROOT")
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
               "${PROJECT_SOURCE_DIR}/tools/get-kokkos" "${PROJECT_SOURCE_DIR}/tools/adapt-kokkos")
  set(MENISCUS_OWN_KOKKOS "${cache}/${name}" CACHE INTERNAL "")
  set(MENISCUS_LAST_${backend}_ARCH "${arch}" CACHE INTERNAL "")
  foreach(package Kokkos KokkosKernels)
    set(${package}_DIR "${cache}/${name}/lib/cmake/${package}" CACHE PATH "" FORCE)
  endforeach()
endfunction()

if(NOT TARGET Kokkos::kokkos)
  if(MENISCUS_OWN_KOKKOS)
    # Search again, because the back end, the GPU or the installed copies may have changed.
    unset(MENISCUS_OWN_KOKKOS CACHE)
    unset(Kokkos_DIR CACHE)
    unset(KokkosKernels_DIR CACHE)
  endif()
  if(EXISTS "${Kokkos_DIR}/KokkosConfigCommon.cmake")
    meniscus_conflict_with_gpu("${Kokkos_DIR}" conflict)
    if(conflict)
      message(FATAL_ERROR "Kokkos_DIR is ${Kokkos_DIR}, but ${conflict}: leave out --arch and "
                          "MENISCUS_GPU_ARCH, or remove the build folder and give no Kokkos_DIR")
    endif()
  endif()
  if(NOT Kokkos_DIR)
    meniscus_look_for_installed_kokkos()
  endif()
  if(NOT Kokkos_DIR)
    meniscus_build_kokkos()
  endif()
  find_package(Kokkos REQUIRED)
  if(Kokkos_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} is ${Kokkos_VERSION}: use 3.4 or later")
  endif()
  message(STATUS "Kokkos ${Kokkos_VERSION} (${Kokkos_DEVICES}) from ${Kokkos_DIR}")
endif()
meniscus_gpu_target_among("${Kokkos_ARCH}" MENISCUS_GPU_TARGET)

if(NOT TARGET Kokkos::kokkoskernels)
  find_package(KokkosKernels QUIET HINTS "${Kokkos_DIR}/.." "${Kokkos_DIR}/../../..")
  if(NOT KokkosKernels_FOUND)
    message(FATAL_ERROR "No Kokkos Kernels goes with the Kokkos in ${Kokkos_DIR}: build it against "
                        "that Kokkos, and set KokkosKernels_ROOT")
  endif()
endif()
