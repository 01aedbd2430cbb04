#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fuzzes the frame decoder with libFuzzer, under the address and undefined-behaviour sanitizers.
# Usage: utils/fuzz/frames.sh [SECONDS [LIBFUZZER_OPTION...]]
# Needs clang and libclang-rt-dev beside the packages of the ordinary build. The corpus, and any
# input that fails, stay in build-fuzz/frames/.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$root/build-fuzz/frames
mkdir -p "$work/include/ns3" "$work/corpus"
cd "$work"
ln -sf "$root"/model/{graph,protocol,link,mac}/*.h include/ns3/

printf '#include "%s"\n' "$root"/model/protocol/*.cc "$root"/model/mac/minmax-{frame,node-messages}.cc \
    "$root"/utils/fuzz/minmax-fuzz-frames.cc >decoder.cc
clang++ -std=c++17 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all -Iinclude decoder.cc -o minmax-fuzz-frames -lns3-network -lns3-core -lz

exec ./minmax-fuzz-frames -max_total_time="${1:-120}" -max_len=128 -print_final_stats=1 "${@:2}" corpus
