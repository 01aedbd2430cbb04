#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fuzzes the file readers with libFuzzer, under the address and undefined-behaviour sanitizers.
# Usage: utils/fuzz/run.sh [SECONDS [LIBFUZZER_OPTION...]]
# Needs clang and libclang-rt-dev beside the packages of the ordinary build. The corpus, and any
# input that fails, stay in build-fuzz/.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
seconds=${1:-600}
work=$root/build-fuzz
mkdir -p "$work/include/ns3" "$work/corpus" "$work/seeds"
cd "$work"
ln -sf "$root"/helper/topology/{,*/}*.h "$root"/helper/minmax-input-error.h \
    "$root"/model/graph/minmax-arc.h "$root"/model/link/minmax-path-loss.h include/ns3/

# All of the folder but what draws, links and solves a network once it has been read.
for source in "$root"/helper/topology/{,*/}*.cc "$root"/utils/fuzz/minmax-fuzz-files.cc; do
    case $source in
    *-generators.cc | *-membership.cc | *-position-arcs.cc | *-topology-loader.cc | *-solver.cc) ;;
    *) echo "#include \"$source\"" ;;
    esac
done >readers.cc
clang++ -std=c++17 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all -Iinclude readers.cc -o minmax-fuzz-files \
    -lns3-mobility -lns3-core -lpugixml -lz

# Each seed ends in the byte that picks options: 0 for none, 1 and 2 for a weight.
for sample in "$root"/samples/*.*; do
    seed=seeds/$(basename "$sample")
    for option in 00 01 02; do
        { cat "$sample" && printf '%b' "\\$option"; } >"$seed.$option"
    done
    { gzip -nc "$sample" && printf '\0'; } >"$seed.gz"
    { iconv -t UTF-16 "$sample" && printf '\0'; } >"$seed.utf16"
    { tail -n +2 "$sample" | tr ',.' ';,' && printf '\0'; } >"$seed.bare"
done

exec ./minmax-fuzz-files -max_total_time="$seconds" -max_len=2048 -timeout=20 -print_final_stats=1 \
    -dict="$root/utils/fuzz/files.dict" "${@:2}" corpus seeds
