# shellcheck shell=bash
# The tools of the checks, which .ci/run installs ahead of the scripts that use them.

# shellcheck source=tools/common.sh
. tools/common.sh

# From version 22 on, clang-tidy skips the system's headers, which more than halves its time.
# shellcheck disable=SC2034 # the scripts that read this file use it
lint_packages=(clang-format clang-tidy-22 libomp-22-dev shellcheck python3-venv)

newest_gcc=$cache/gcc-16

install_newest_gcc() {
  [ ! -e "$newest_gcc/complete" ] || return 0
  command -v micromamba >/dev/null || fail "GCC 16 comes from conda-forge: install micromamba"
  rm -rf "$newest_gcc"
  micromamba create --yes --quiet --prefix "$newest_gcc" --channel conda-forge \
    gxx_impl_linux-64=16 >/dev/null
  touch "$newest_gcc/complete"
}
