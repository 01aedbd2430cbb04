#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installs what is missing, builds the command, and runs it with the given arguments.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

program=$root/build/minmax-tree
stamp=$root/build/built

# Folders are looked at too, since a file that was added or removed changes its folder.
is_up_to_date() {
    [[ -x $program && -f $stamp &&
        -z $(find "$root"/{CMakeLists.txt,cmake,model,helper,utils/command} \
            -cnewer "$stamp" -print -quit) &&
        $(<"$stamp") == "$root" ]]
}

if ! is_up_to_date; then
    # The stamp has the time at which the build began, so that an edit during it is not missed.
    began=$(date +%s.%N)
    build_release "$root/build" minmax-tree-command
    echo "$root" >"$stamp.$$"
    touch -d "@$began" "$stamp.$$"
    mv "$stamp.$$" "$stamp"
fi

if (($# == 0)); then
    set -- simulate --topology="$root/samples/campus.csv" --link=wifi
    say "running the sample, as with: $0 $*"
fi
for argument; do
    if [[ $argument == study || $argument == --command=study ]]; then
        install_packages "$root/utils/study/packages.txt"
    fi
done

# The lock waits for a build that another call began, which may be writing the program.
flock --shared "$root/build" true
exec "$program" "$@"
