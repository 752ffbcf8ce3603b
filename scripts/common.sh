# Shared by the scripts in this folder and by .ci/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian 12's names. The last two lines of the first list are for the viewer alone.
build_packages=(
    g++ cmake ninja-build ccache
    libboost-dev libeigen3-dev libyaml-cpp-dev libtbb-dev librandom123-dev libxxhash-dev
    libstb-dev libsleef-dev libmimalloc-dev libtinygltf-dev libzstd-dev libopenmpi-dev openmpi-bin
    libfmt-dev libcli11-dev nlohmann-json3-dev doctest-dev librapidcheck-dev
    libopenscenegraph-dev libgl-dev libegl-dev libopengl-dev libimgui-dev libx11-dev libxkbcommon-dev libglm-dev
    libegl-mesa0 libglx-mesa0 libgl1-mesa-dri fonts-dejavu-core
)
test_packages=(xvfb xauth xdotool ffmpeg git dpkg-dev file assimp-utils python3 python3-networkx python3-pil
    python3-jsonschema python3-matplotlib python3-numpy python3-yaml locales qemu-user x11-utils x11-xkb-utils clang libembree-dev)
# This clang-tidy skips other people's headers, which take most of the default one's time.
lint_packages=(git clang-format clang-tidy-22 python3 mypy flake8 libembree-dev)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. The equivalents of these are needed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Builds the given targets, or everything.
build() {
    # Embree may have been installed since the last time.
    if [[ ! -f $root/build/build.ninja ]] || grep -q 'embree_DIR-NOTFOUND' "$root/build/CMakeCache.txt"; then
        cmake -S "$root" --preset default >&2
    fi
    cmake --build "$root/build" --parallel "$(nproc)" --target "${@:-all}" >&2
}
