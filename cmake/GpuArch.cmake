# Chooses the GPU to build for. tools/gpu-arch knows the names, and asks the driver.

# Sets <result> to Kokkos' name of a GPU, and <result>_TARGET to the compiler's. An empty `name`
# stands for this machine's card or, if it has none, for the one that this folder was last built for.
function(meniscus_gpu_arch backend name result)
  execute_process(
    COMMAND bash "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../tools/gpu-arch" ${backend} "${name}"
            "${MENISCUS_LAST_${backend}_ARCH}"
    OUTPUT_VARIABLE names RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "Correct --arch or MENISCUS_GPU_ARCH; see above")
  endif()
  string(REGEX MATCH "([^ ]+) ([^\n]+)" names "${names}")
  set(${result} ${CMAKE_MATCH_1} PARENT_SCOPE)
  set(${result}_TARGET ${CMAKE_MATCH_2} PARENT_SCOPE)
endfunction()

# Sets `result` to the compiler's name of the GPU among the architectures that a Kokkos lists, or
# to nothing if there is none.
function(meniscus_gpu_target_among architectures result)
  set(target "")
  if(architectures MATCHES "(KEPLER|MAXWELL|PASCAL|VOLTA|TURING|AMPERE|ADA|HOPPER|BLACKWELL)([0-9]+)")
    set(target sm_${CMAKE_MATCH_2})
  elseif(architectures MATCHES "(AMD_GFX|VEGA|NAVI)([0-9A-F]+)")
    string(TOLOWER gfx${CMAKE_MATCH_2} target)
  endif()
  set(${result} "${target}" PARENT_SCOPE)
endfunction()
