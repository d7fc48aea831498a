# shellcheck shell=bash
# Functions that the project's scripts share, to install system packages and Python environments.

cache=${MENISCUS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/meniscus}

fail() {
  echo "${0##*/}: error: $*" >&2
  exit 2
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

is_installed() { dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed; }

# Prints each of the given packages that apt cannot install.
not_offered() {
  local package offered
  offered=$(LC_ALL=C apt-cache policy "$@" |
    awk '/^[^ ]/ {sub(/:.*/, ""); name = $0} $1 == "Candidate:" && $2 != "(none)" {print name}')
  for package in "$@"; do
    grep -qxF "$package" <<<"$offered" || echo "$package"
  done
}

# Prints advice for a package that apt does not have. A script may redefine it to be more specific.
without_package() { echo "install it by other means"; }

# Installs the given packages that are missing. If apt does not have one of them, it installs none
# and fails. This is the only function that uses sudo.
install_packages() {
  local package missing=() as_root=() lacking advice=""
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null ||
      fail "there is no sudo here: ask an administrator for 'apt-get install ${missing[*]}'"
    as_root=(sudo)
  fi
  echo "Looking for: ${missing[*]}"
  "${as_root[@]}" apt-get -qq update
  lacking=$(not_offered "${missing[@]}")
  for package in $lacking; do
    advice+=$'\n'"  $package: $(without_package "$package")"
  done
  [ -z "$advice" ] || fail "nothing was installed, since this system's apt does not have:$advice"
  echo "Installing them"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# Prints the folder of a virtual environment that has the system's Python packages and those of a
# requirements file. The environment is created on first use.
python_environment() {
  local requirements=$1 python=python3 folder
  has_apt && python=/usr/bin/python3
  folder=$cache/python-$(cksum <"$requirements" | cut -d ' ' -f 1)
  if [ ! -e "$folder/complete" ]; then
    echo "Installing the Python packages of $requirements into $folder" >&2
    "$python" -m venv --clear --system-site-packages "$folder" >&2 &&
      "$folder/bin/python" -m pip install --quiet -r "$requirements" >&2 || return
    touch "$folder/complete"
  fi
  echo "$folder"
}

# Prints "MIRROR SUITE COMPONENT" for each apt source of this release, without its update suites.
apt_suites() {
  local codename
  # shellcheck source=/dev/null
  codename=$(. /etc/os-release && echo "${UBUNTU_CODENAME:-${VERSION_CODENAME:-}}")
  # shellcheck disable=SC2016 # apt expands these fields
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' |
    awk -v suite="$codename" '$2 == suite && ($3 == "main" || $3 == "universe") && !seen[$0]++'
}
