# shellcheck shell=bash
# Lets a user's own installation of a library replace its apt package. Source it after common.sh.

# Maps each package to CMake's name for the library, and to a header that an installation has under
# include/.
declare -A libraries=(
  [libcli11-dev]="CLI11 CLI/CLI.hpp"
  [libfmt-dev]="fmt fmt/format.h"
  [libgmock-dev]="GTest gtest/gtest.h"
  [libgtest-dev]="GTest gtest/gtest.h"
  [libhdf5-dev]="HDF5 hdf5.h"
  [libpng-dev]="PNG png.h"
  [libtiff-dev]="TIFF tiff.h"
  [libtomlplusplus-dev]="tomlplusplus toml++/toml.h"
  [nlohmann-json3-dev]="nlohmann_json nlohmann/json.hpp"
)

# Prints the value of a CMake variable. It looks in the -D settings first, then in the environment,
# and then in the cache of the build folder.
setting_of() {
  local name=$1 build=$2 value
  shift 2
  value=$(printf '%s\n' "$@" | sed -nE "s/^-D$name(:[A-Z]+)?=//p" | tail -n 1)
  [ -n "$value" ] || value=${!name:-}
  if [ -z "$value" ] && [ -e "$build/CMakeCache.txt" ]; then
    value=$(sed -nE "s/^$name:[A-Z]+=//p" "$build/CMakeCache.txt")
  fi
  echo "$value"
}

# has_own_copy PACKAGE BUILD_FOLDER SETTINGS...
# Succeeds if the CMake settings point to the user's own installation of the package's library.
has_own_copy() {
  local name header root prefixes prefix
  [ -n "${libraries[$1]:-}" ] || return 1
  read -r name header <<<"${libraries[$1]}"
  shift
  root=$(setting_of "${name}_ROOT" "$@")
  if [ -n "$root" ]; then
    [ -e "$root/include/$header" ] && return
    fail "${name}_ROOT is '$root', which does not hold include/$header: correct it"
  fi
  if [ "$name" = tomlplusplus ]; then
    prefix=$(setting_of TOMLPLUSPLUS_INCLUDE_DIR "$@")
    [ -n "$prefix" ] && [ -e "$prefix/$header" ] && return
  fi
  IFS=':;' read -ra prefixes <<<"$(setting_of CMAKE_PREFIX_PATH "$@")"
  for prefix in "${prefixes[@]}"; do
    [ -n "$prefix" ] && [ -e "$prefix/include/$header" ] && return
  done
  return 1
}

without_package() {
  local name header
  read -r name header <<<"${libraries[$1]:-}"
  case $1 in
    *openmpi*) echo "add -DMENISCUS_MPI=OFF to build without MPI" ;;
    hipcc | libamdhip64-dev) echo "install ROCm, and put its hipcc on PATH" ;;
    *)
      if [ -n "$name" ]; then
        echo "get $name yourself, and add -D${name}_ROOT=FOLDER, where FOLDER holds include/$header"
      else
        echo "add the source that has it to apt (on Ubuntu, 'universe')"
      fi
      ;;
  esac
}
