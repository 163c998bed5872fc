# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
# The Debian packages that the project needs, and the function that installs them.

# ns-3's CMake files also name the headers of GSL, SQLite, libxml2 and Python.
build_packages=(
    g++ ccache cmake ninja-build ns3 libns3-dev libgsl-dev libsqlite3-dev libxml2-dev python3-dev
    libboost-dev libboost-program-options-dev libeigen3-dev libtomlplusplus-dev zlib1g-dev
    libcereal-dev libcsv-dev libsqlitecpp-dev libdxflib-dev libexpat1-dev libsvgpp-dev
    libfec-dev nlohmann-json3-dev gnuplot-nox fonts-dejavu-core
)
test_packages=(libgtest-dev locales python3-pytest tshark chromium chromium-driver python3-selenium)
mpi_packages=(libboost-mpi-dev openmpi-bin)
bench_packages=(libitpp-dev)
python_packages=(pybind11-dev python3-numpy python3-pandas)
debian_packages=(dpkg-dev file pkg-config)
sanitizer_packages=(clang libclang-rt-dev)
lint_packages=(clang clang-format clang-tidy flake8 mypy shellcheck python3-sphinx doxygen)

is_installed() {
    # Any of gnuplot's builds will do, and Debian's replace one another.
    [[ $1 == gnuplot-nox && -n $(command -v gnuplot) ]] ||
        [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# Usage: install_packages NAME...
# Without apt it does nothing, and CMake then names what it cannot find.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [[ ${#missing[@]} -gt 0 ]] || return 0

    [[ $EUID -eq 0 ]] || as_root=(sudo)
    echo "coop-uwb: installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
    # An update that fails for one source must not stop what the others can give.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || {
        echo "coop-uwb: could not install them; as root, run: apt-get install ${missing[*]}" >&2
        exit 1
    }
}
