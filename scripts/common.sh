# shellcheck shell=bash
# Shared by the other scripts, which run from the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

build_packages=(g++ cmake ninja-build ccache mold libwxgtk3.2-dev libtinyxml2-dev libboost-dev libssl-dev
  nlohmann-json3-dev libcli11-dev libfmt-dev liblua5.4-dev libsqlite3-dev libmodbus-dev libmosquitto-dev pkgconf
  libasmjit-dev libhpdf-dev libgtk-3-dev gettext fonts-inter fonts-inter-variable fonts-dejavu-core librsvg2-common)
# shellcheck disable=SC2034 # used by the scripts that source this
test_packages=(libgtest-dev libgmock-dev xvfb openbox xdotool libxml2-utils locales-all procps openssl chromium curl
  mbpoll mosquitto mosquitto-clients socat python3-pymodbus python3-serial python3-serial-asyncio
  git libxtst-dev poppler-utils dpkg-dev file desktop-file-utils)

# install_packages [EXTRA...]: installs whatever is missing of the build's packages and the extras.
install_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Going on as if these were installed: ${build_packages[*]} $*" >&2
    return
  fi
  for package in "${build_packages[@]}" "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE-OPTION...]
configure() {
  cmake -S . -B "$1" -G Ninja "${@:2}" --log-level=WARNING
}

# build FOLDER [TARGET...]
build() {
  ninja -C "$1" -j "$(nproc)" "${@:2}"
}
