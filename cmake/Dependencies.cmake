include("${CMAKE_CURRENT_LIST_DIR}/MissingLibraries.cmake")

find_package(Threads REQUIRED)
meniscus_find(ZLIB zlib1g-dev)
meniscus_find(PNG libpng-dev)
meniscus_find(TIFF libtiff-dev 4.3)

# toml++ is used as a header-only library, so an unpacked release works as well as an installed one.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h HINTS ${tomlplusplus_ROOT} ENV tomlplusplus_ROOT
          PATH_SUFFIXES include)
if(NOT EXISTS "${TOMLPLUSPLUS_INCLUDE_DIR}/toml++/toml.h")
  unset(TOMLPLUSPLUS_INCLUDE_DIR CACHE)
  meniscus_missing(tomlplusplus libtomlplusplus-dev)
endif()

meniscus_find(fmt libfmt-dev)
meniscus_find(nlohmann_json nlohmann-json3-dev 3.9)
if(MENISCUS_BUILD_APPS)
  meniscus_find(CLI11 libcli11-dev)
endif()
if(MENISCUS_BUILD_PYTHON)
  meniscus_find(Python python3-dev 3.10 COMPONENTS Interpreter Development.Module)
endif()
