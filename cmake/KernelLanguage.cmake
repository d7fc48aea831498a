# Kernel files are compiled in the language and standard of Kokkos itself. Kokkos 5 needs C++20, and
# one that is built with Kokkos_ENABLE_COMPILE_AS_CMAKE_LANGUAGE gives its flags to CUDA or HIP files only.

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

# Call it once the target has all of its sources.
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
