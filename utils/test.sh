#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installs what is missing, builds with asserts on and warnings as errors, and runs the tests.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

folder=$root/build-test
options=(-DCMAKE_BUILD_TYPE=Dev -DCMAKE_CXX_FLAGS_DEV=-O1 -DMINMAX_UNITY=ON)
arguments=()
for argument; do
    case $argument in
    --sanitize)
        folder=$root/build-sanitize
        options+=(-DMINMAX_SANITIZE=ON)
        # The study driver is Python, where the sanitizers find nothing.
        arguments+=(--label-exclude study)
        ;;
    --help | -h)
        echo "Usage: $0 [--sanitize] [CTEST-OPTION...]"
        echo "  --sanitize  check addresses, undefined behaviour and leaks"
        echo "  -R REGEX    only the tests whose names match; -N lists the names"
        echo "  -L LABEL    only one kind: suite, example, command, study or release"
        exit 0
        ;;
    *) arguments+=("$argument") ;;
    esac
done

shopt -s nullglob
install_packages "$root"/utils/packages/{use,build,test}.txt "$root"/{utils,test}/*/packages.txt
build "$folder" all "${options[@]}"
exec ctest --test-dir "$folder" --parallel "$(nproc)" --output-on-failure --no-tests=error \
    "${arguments[@]}"
