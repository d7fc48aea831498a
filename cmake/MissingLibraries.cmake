# Collects the libraries that were not found, so that one message can name them all.

include_guard(GLOBAL)

# `name` is CMake's for the library, and `packages` are Debian's.
function(meniscus_missing name packages)
  set_property(GLOBAL APPEND PROPERTY MENISCUS_MISSING_NAMES ${name})
  set_property(GLOBAL APPEND PROPERTY MENISCUS_MISSING_PACKAGES ${packages})
endfunction()

macro(meniscus_find name packages)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    meniscus_missing(${name} "${packages}")
  endif()
endmacro()

function(meniscus_report_missing)
  get_property(names GLOBAL PROPERTY MENISCUS_MISSING_NAMES)
  get_property(packages GLOBAL PROPERTY MENISCUS_MISSING_PACKAGES)
  if(NOT names)
    return()
  endif()
  list(GET names 0 first)
  list(JOIN names ", " names)
  list(JOIN packages " " packages)
  message(FATAL_ERROR
    "Meniscus needs these libraries with their development files, and did not find them: ${names}. "
    "On Debian or Ubuntu, install them with\n"
    "  sudo apt-get install ${packages}\n"
    "Elsewhere, install them or load their modules. To use a copy of your own, set a variable such "
    "as ${first}_ROOT to the folder that holds its include folder.")
endfunction()
