# shellcheck shell=bash disable=SC2034
# What run.sh and test.sh share: installing packages and building.

build_packages=(gcc g++ libc6-dev meson ninja-build pkg-config libbenchmark-dev libcsv-dev
    libgsl-dev libinih-dev libjansson-dev libmd-dev librandom123-dev zlib1g-dev gnuplot-nox
    fonts-dejavu-core)

# need PACKAGE...: installs the Debian packages that are missing.
need() {
    local missing=() package as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. It needs the equivalents of: $*" >&2
        return
    fi
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) != *'ok installed'* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# build FOLDER [MESON_OPTION...]
build() {
    local folder=$1 again=()
    shift
    echo "Building in $folder/" >&2
    [[ ! -f $folder/build.ninja ]] || again=(--reconfigure)
    quietly meson setup "${again[@]}" "$folder" "$@" && quietly ninja -C "$folder"
}

# Hyperscan is an optional peer, and Debian has it for x86-64 only. There the tests insist on it.
hyperscan=auto
if [[ $(uname -m) == x86_64 ]] && command -v apt-get >/dev/null; then
    hyperscan=enabled
    pkg-config --exists libhs 2>/dev/null || build_packages+=(libhyperscan-dev)
fi
