#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Packages a finished build, unpacks the .deb elsewhere, and uses it there as a user would.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "$(readlink -f "$0")")/../utils/common.sh"

folder=$(readlink -f "${1:?usage: $0 BUILD-FOLDER}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/test/outside" "$work/project"
cd "$work"

say "cmake --install and the .deb deliver the same files"
cmake --install "$folder" --prefix "$work/installed" >/dev/null
cpack --config "$folder/CPackConfig.cmake" -B "$work/package" >cpack.log || die "$(<cpack.log)"
dpkg-deb --extract package/*.deb unpacked
prefix=$work/unpacked/usr
diff <(cd installed && find . | sort) <(cd "$prefix" && find . | sort)
rm -r installed

say "the package names its dependencies, and nothing in it leads back to the checkout"
depends=$(dpkg-deb --field package/*.deb Depends)
for package in libns3.37 libns3-dev libpugixml zlib1g python3-matplotlib; do
    [[ $depends == *"$package"* ]] || die "the package does not depend on $package: $depends"
done
if grep -rlIF "$root" "$prefix" || find "$prefix" -lname '/*' | grep . ||
    readelf -d "$prefix/bin/minmax-tree" | grep -F "$root"; then
    die "these refer to the checkout"
fi

say "the command runs its main job and a study"
mkdir elsewhere
cd elsewhere
"$prefix/bin/minmax-tree" simulate --topology="$prefix/share/minmax-tree/samples/campus.csv" \
    --link=wifi --json >result.json
grep -q '"status": "optimal"' result.json || die "the sample is not optimal: $(<result.json)"
cp ../project/study.toml .
"$prefix/bin/minmax-tree" study study.toml --out=study
(($(grep -c optimal study/results.csv) == 4)) || die "the study lacks runs: $(<study/results.csv)"
cd ..

PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name minmax-tree.pc)")
export PKG_CONFIG_PATH
read -ra compile < <(pkg-config --cflags minmax-tree)
read -ra link < <(pkg-config --libs minmax-tree)

say "each installed header compiles alone"
printf '%s\n' "$prefix"/include/ns3/*.h | xargs -d '\n' -n 1 -P "$(count_build_jobs)" \
    g++ -std=c++17 -Wall -Wextra -Werror -fsyntax-only "${compile[@]}" -x c++

say "an outside project builds with CMake and with pkg-config"
cmake -S project -B project/build -G Ninja --log-level=WARNING -DCMAKE_PREFIX_PATH="$prefix"
cmake --build project/build
project/build/first-script
g++ -std=c++17 "${compile[@]}" project/minmax-outside-script.cc "${link[@]}" -o first-script
LD_LIBRARY_PATH=$(pkg-config --variable=libdir minmax-tree) ./first-script
