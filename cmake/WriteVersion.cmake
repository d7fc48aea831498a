# This script runs at every build, so that --version names the commit that was built. It rewrites
# the header only if the contents change, which avoids needless recompilation.
set(commit "")
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git -C "${SOURCE}" describe --always --dirty --abbrev=10 --exclude=*
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT commit)
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${HEADER}" CONTENT
     "#pragma once\n#define MENISCUS_VERSION \"${VERSION}\"\n#define MENISCUS_COMMIT \"${commit}\"\n")
