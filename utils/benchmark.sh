#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds one benchmark at -O2 and runs it with the given arguments.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

shopt -s nullglob
names=$(for file in "$root"/utils/benchmark/*.{cc,py}; do
    file=${file##*/}
    file=${file#minmax-benchmark-}
    # A Python file without a main program only serves the others.
    [[ $file == *.cc ]] || grep -q __main__ "$root/utils/benchmark/$file" || continue
    echo "${file%.*}"
done | sort -u | xargs)
usage="usage: $0 [--baseline=COMMIT] NAME [ARGUMENT...], where NAME is one of: $names"
baseline=
if [[ ${1:-} == --baseline=* ]]; then
    baseline=$(git -C "$root" rev-parse --verify --quiet --short "${1#*=}^{commit}") ||
        die "there is no commit '${1#*=}'"
    shift
fi
name=${1:-}
if [[ $name == --help || $name == -h ]]; then
    echo "$usage"
    exit 0
fi
[[ -n $name && " $names " == *" $name "* ]] || die "$usage"
shift

# The build of run.sh serves, unless somebody has configured that folder for other work.
folder=$root/build
if [[ -f $folder/CMakeCache.txt ]] &&
    grep -qE '^(CMAKE_BUILD_TYPE:STRING=([^R]|RelWith)|MINMAX_(ASSERTS|SANITIZE):BOOL=ON)' \
        "$folder/CMakeCache.txt"; then
    folder=$root/build-benchmark
fi

# An earlier commit is unpacked and built aside, once. A Python benchmark is today's on both sides;
# one in C++ is that commit's own, since it may use private headers.
aside=
if [[ -n $baseline ]]; then
    aside=$root/build-baseline/$baseline
    if [[ ! -d $aside ]]; then
        mkdir -p "$aside.part"
        git -C "$root" archive "$baseline" | tar -x -C "$aside.part"
        mv "$aside.part" "$aside"
    fi
    if [[ -f $root/utils/benchmark/minmax-benchmark-$name.cc ]]; then
        exec "$aside/utils/benchmark.sh" "$name" "$@"
    fi
    folder=$aside/build
fi

# The peers that a benchmark is timed against are installed for it alone.
peers=$root/utils/packages/benchmark-$name.txt
if [[ -f $peers ]]; then
    install_packages "$peers"
fi
root=${aside:-$root} build_release "$folder" minmax-tree-command

if [[ -f $root/utils/benchmark/minmax-benchmark-$name.cc ]]; then
    # Configuring again finds a new benchmark, and a peer that was installed a moment ago.
    flock "$folder" cmake --log-level=WARNING "$folder" >&2
    build_release "$folder" "minmax-benchmark-$name"
    exec "$folder/minmax-benchmark-$name" "$@"
fi
install_packages "$root/utils/packages/benchmark.txt"
exec /usr/bin/python3 "$root/utils/benchmark/$name.py" --program="$folder/minmax-tree" "$@"
