# Source files that contain kernels are compiled in the same language and C++ standard as Kokkos
# itself. Kokkos 5 needs C++20. A Kokkos built with Kokkos_ENABLE_COMPILE_AS_CMAKE_LANGUAGE passes
# its compiler flags only to files whose CMake language is CUDA or HIP.

set(MENISCUS_KERNEL_STANDARD 17)
if(Kokkos_CXX_STANDARD GREATER 17)
  set(MENISCUS_KERNEL_STANDARD ${Kokkos_CXX_STANDARD})
endif()

set(MENISCUS_KERNEL_LANGUAGE CXX)
if(Kokkos_COMPILE_LANGUAGE MATCHES "^(CUDA|HIP)$")
  set(MENISCUS_KERNEL_LANGUAGE ${Kokkos_COMPILE_LANGUAGE})
  if(Kokkos_${MENISCUS_KERNEL_LANGUAGE}_ARCHITECTURES)
    set(CMAKE_${MENISCUS_KERNEL_LANGUAGE}_ARCHITECTURES ${Kokkos_${MENISCUS_KERNEL_LANGUAGE}_ARCHITECTURES})
  endif()
  enable_language(${MENISCUS_KERNEL_LANGUAGE})
endif()

# Applies that language and standard to a target. Call it after all sources have been added.
function(meniscus_use_kernel_language target)
  set(language ${MENISCUS_KERNEL_LANGUAGE})
  string(TOLOWER "${language}_std_${MENISCUS_KERNEL_STANDARD}" standard)
  target_compile_features(${target} PRIVATE ${standard})
  if(NOT language STREQUAL "CXX")
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    set_source_files_properties(${sources} PROPERTIES LANGUAGE ${language})
    set_target_properties(${target} PROPERTIES ${language}_EXTENSIONS OFF)
  endif()
endfunction()
