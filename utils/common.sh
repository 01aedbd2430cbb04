# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the scripts share. Nothing here changes the working folder or writes to standard output,
# which both belong to the user.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

say() {
    echo "minmax-tree: $*" >&2
}

die() {
    say "$@"
    exit 1
}

# Prints the packages of the given lists that are not installed.
list_missing_packages() {
    local wanted
    mapfile -t wanted < <(sed 's/#.*//' "$@" | grep -oE '[^[:space:]]+' | LC_ALL=C sort -u)
    LC_ALL=C comm -23 <(printf '%s\n' "${wanted[@]}") <(
        dpkg-query -W -f='${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null |
            sed -n 's/^installed //p' | LC_ALL=C sort -u
    )
}

# Installs what is missing from the given lists of Debian packages.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian, so install the equivalents of these lists yourself: $*"
        return
    fi
    if grep -HnvE '^([a-z0-9][a-z0-9.+-]+)? *(#.*)?$' "$@" >&2; then
        die "each line of a list must be one package's name, or a comment"
    fi
    [[ -n $(list_missing_packages "$@") ]] || return 0
    # apt-get update does not wait for another apt-get, so two of our scripts take turns.
    (
        flock 9
        mapfile -t missing < <(list_missing_packages "$@")
        ((${#missing[@]} > 0)) || exit 0
        apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600)
        if ((EUID != 0)); then
            command -v sudo >/dev/null ||
                die "there is no sudo; as root, run: apt-get install ${missing[*]}"
            apt=(sudo "${apt[@]}")
        fi
        say "installing ${missing[*]}"
        "${apt[@]}" update || say "could not refresh the package lists; trying the old ones"
        "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
            die "could not install ${missing[*]}"
    ) 9<"$root/utils/common.sh" >&2 </dev/null
}

# One compiler a core, but no more than the memory holds at 1.5 GB each.
count_build_jobs() {
    local cores by_memory
    cores=$(nproc)
    by_memory=$(awk '/^MemAvailable/ { print int($2 / 1500000) }' /proc/meminfo)
    by_memory=$((by_memory < 1 ? 1 : by_memory))
    echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((by_memory < cores ? by_memory : cores))}"
}

# build FOLDER TARGET [CMAKE-OPTION...]: the options apply only if FOLDER is not configured yet.
build() {
    local folder=$1 target=$2
    shift 2
    install_packages "$root"/utils/packages/{use,build}.txt
    if ! mkdir -p "$folder" 2>/dev/null || [[ ! -w $folder ]]; then
        die "cannot write to $folder; copy the project to a folder of your own"
    fi
    # shellcheck disable=SC2094 # The folder is opened only to be locked.
    (
        if ! flock -n 9; then
            say "waiting for another build in $folder"
            flock 9
        fi
        # CMake refuses a folder that was configured somewhere else and then moved or copied.
        home=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$folder/CMakeCache.txt" 2>/dev/null) ||
            home=
        if [[ ! $home -ef $root || ! (-f $folder/build.ninja || -f $folder/Makefile) ]]; then
            say "configuring in $folder; the first build takes a few minutes"
            cmake --fresh -S "$root" -B "$folder" -G Ninja --log-level=WARNING "$@" ||
                die "could not configure the build"
        fi
        cmake --build "$folder" --parallel "$(count_build_jobs)" --target "$target" ||
            die "the build failed"
    ) 9<"$folder" >&2 </dev/null
}

# build_release FOLDER TARGET: optimised, without asserts, and tolerant of warnings.
build_release() {
    build "$1" "$2" -DCMAKE_BUILD_TYPE=Release -DMINMAX_TESTS=OFF
}
