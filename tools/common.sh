# shellcheck shell=bash
# What quickstart and .ci/run share: system packages and Python environments.

cache=${MENISCUS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/meniscus}

fail() {
  echo "${0##*/}: error: $*" >&2
  exit 2
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Installs those of the packages that are missing. Only this ever uses sudo.
install_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return
  echo "Installing: ${missing[*]}"
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null ||
      fail "there is no sudo here: ask an administrator for 'apt-get install ${missing[*]}'"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get -qq update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# Prints the folder of a virtual environment that has the system's packages and a file's requirements.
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

# Prints "MIRROR SUITE COMPONENT" for each of apt's sources of this release, less its updates.
apt_suites() {
  local codename
  # shellcheck source=/dev/null
  codename=$(. /etc/os-release && echo "${UBUNTU_CODENAME:-${VERSION_CODENAME:-}}")
  # shellcheck disable=SC2016 # apt expands these fields
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' |
    awk -v suite="$codename" '$2 == suite && ($3 == "main" || $3 == "universe") && !seen[$0]++'
}
