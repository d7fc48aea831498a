# The target checkup_archive packs what checks and times this build on another machine.

set(backend serial)
foreach(candidate OPENMP CUDA HIP)
  if(Kokkos_ENABLE_${candidate})
    string(TOLOWER ${candidate} backend)
  endif()
endforeach()
set(machine ${MENISCUS_GPU_TARGET})
if(MENISCUS_NATIVE AND NOT backend MATCHES "cuda|hip")
  set(machine native)
endif()
string(JOIN "-" archive meniscus-checkup ${backend} ${machine})

set(programs meniscus meniscus-bench meniscus-poiseuille meniscus_tests meniscus_kernel_tests)
list(TRANSFORM programs REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
add_custom_target(checkup_archive
  COMMAND bash "${PROJECT_SOURCE_DIR}/tools/checkup/pack" "${PROJECT_BINARY_DIR}/${archive}.tar.xz"
          ${backend} ${files}
  USES_TERMINAL VERBATIM)
add_dependencies(checkup_archive ${programs})
