# shellcheck shell=bash
# What the project's scripts share: system packages and Python environments.

cache=${MENISCUS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/meniscus}

fail() {
  echo "${0##*/}: error: $*" >&2
  exit 2
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

is_installed() { dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed; }

# Prints those of the packages that apt's lists do not offer.
not_offered() {
  local package offered
  offered=$(LC_ALL=C apt-cache policy "$@" |
    awk '/^[^ ]/ {sub(/:.*/, ""); name = $0} $1 == "Candidate:" && $2 != "(none)" {print name}')
  for package in "$@"; do
    grep -qxF "$package" <<<"$offered" || echo "$package"
  done
}

# A script may redefine this, to say what can replace a package.
without_package() { echo "install it by other means"; }

# Installs those of the packages that are missing, or none if apt lacks one. Only this ever uses sudo.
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
