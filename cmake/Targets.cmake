# How the project's targets are compiled.

include(CheckCXXCompilerFlag)

if(CMAKE_CXX_COMPILER MATCHES "hipcc$")
  # A command that names no GPU makes hipcc probe the machine for one.
  get_target_property(kokkos_options Kokkos::kokkoscore INTERFACE_COMPILE_OPTIONS)
  string(REGEX MATCH "--(amdgpu-target|offload-arch)=[a-z0-9]+" hip_target "${kokkos_options}")
  add_link_options(${hip_target})
endif()

set(MENISCUS_HAS_WIDE_LOOPS OFF)
if(NOT MENISCUS_NATIVE AND NOT Kokkos_ENABLE_CUDA AND NOT Kokkos_ENABLE_HIP AND
   CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(MENISCUS_HAS_WIDE_LOOPS ON)
endif()

function(meniscus_warnings target)
  # Designated defaults are the point of the API's aggregates, so leaving a member out is no fault.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers)
  if(MENISCUS_WERROR)
    # nvcc has an option of this name too, which takes a value.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CUDA,NVIDIA>:-Xcompiler=>-Werror)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC takes the sources of a batch for headers.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PRIVATE "${PROJECT_BINARY_DIR}/include")
endfunction()

# For code that includes no Kokkos header. The GPU compilers never parse it as device code.
# None of it is in the step loop, so it is optimised lightly unless FULL_SPEED is given.
function(meniscus_host_code target)
  meniscus_warnings(${target})
  meniscus_batch_by_folder(${target})
  if(NOT FULL_SPEED IN_LIST ARGN)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  target_compile_options(${target} PRIVATE "SHELL:${MENISCUS_HOST_FLAGS}")
  if(CMAKE_CXX_COMPILER MATCHES "hipcc$")
    target_compile_options(${target} PRIVATE "SHELL:-x c++" ${hip_target}
                                             -Wno-unused-command-line-argument)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # False alarms within fmt 9 and std::optional.
    target_compile_options(${target} PRIVATE -Wno-stringop-overflow -Wno-maybe-uninitialized)
  endif()
endfunction()

# For code with kernels. Never add -ffast-math: it removes the checks for NaN.
function(meniscus_kernel_code target)
  meniscus_warnings(${target})
  target_link_libraries(${target} PRIVATE Kokkos::kokkos)
  meniscus_use_kernel_language(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE ${MENISCUS_LARGEST_BATCH})
  if(Kokkos_ENABLE_CUDA)
    # Kokkos hands a file to nvcc only if no launcher, such as ccache, comes before the compiler.
    set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "")
  endif()
  # Without errno a square root is one instruction, and vectorises.
  target_compile_options(${target} PRIVATE -fno-math-errno)
  if(Kokkos_ENABLE_CUDA AND MENISCUS_REPORT_REGISTERS)
    target_compile_options(${target} PRIVATE --resource-usage)
  elseif(Kokkos_ENABLE_HIP AND MENISCUS_REPORT_REGISTERS)
    target_compile_options(${target} PRIVATE -Rpass-analysis=kernel-resource-usage)
  elseif(NOT Kokkos_ENABLE_CUDA AND NOT Kokkos_ENABLE_HIP)
    target_compile_options(${target} PRIVATE -ffp-contract=fast)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
      # The collision needs more vector registers than AVX2 has. This order of instructions spills
      # fewer of them.
      target_compile_options(${target} PRIVATE -fschedule-insns -fsched-pressure)
    endif()
    if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
      # These checks take the address of every local array, which then leaves its registers and
      # makes a kernel too slow to test. Each access to the lattice is still checked.
      target_compile_options(${target} PRIVATE -O2 -fno-sanitize-address-use-after-scope
                             -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr)
    endif()
    if(MENISCUS_HAS_WIDE_LOOPS)
      target_compile_definitions(${target} PRIVATE MENISCUS_HAS_WIDE_LOOPS)
    elseif(MENISCUS_NATIVE)
      foreach(flag -march=native -mprefer-vector-width=512)
        string(MAKE_C_IDENTIFIER "MENISCUS_HAS${flag}" supported)
        check_cxx_compiler_flag(${flag} ${supported})
        if(${supported})
          target_compile_options(${target} PRIVATE ${flag})
        endif()
      endforeach()
    endif()
  endif()
endfunction()

add_custom_target(meniscus_programs)

function(meniscus_add_program name)
  add_executable(${name} ${ARGN})
  add_dependencies(meniscus_programs ${name})
  meniscus_host_code(${name})
  target_link_libraries(${name} PRIVATE meniscus_app_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin"
                                           INSTALL_RPATH_USE_LINK_PATH ON)
  if(MENISCUS_INSTALL)
    install(TARGETS ${name})
  elseif(SKBUILD)
    set_target_properties(${name} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
    install(TARGETS ${name} DESTINATION meniscus/bin)
  endif()
endfunction()
