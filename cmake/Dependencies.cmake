find_package(ZLIB REQUIRED)
find_package(PNG REQUIRED)
find_package(TIFF 4.3 REQUIRED)

# toml++ is used as a header-only library, so an unpacked release works as well as an installed one.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h HINTS ${tomlplusplus_ROOT} ENV tomlplusplus_ROOT
          PATH_SUFFIXES include)
if(NOT EXISTS "${TOMLPLUSPLUS_INCLUDE_DIR}/toml++/toml.h")
  unset(TOMLPLUSPLUS_INCLUDE_DIR CACHE)
  message(FATAL_ERROR "toml++ was not found: install it, or unpack a release (3.0 or later) and set "
                      "tomlplusplus_ROOT to the folder that holds include/toml++/toml.h")
endif()

find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
if(MENISCUS_BUILD_APPS)
  find_package(CLI11 REQUIRED)
endif()
