# SPDX-License-Identifier: GPL-2.0-only
"""The check of the layers passes on a small project, and fails for each kind of breach."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/check_layout.py"
LICENCE = "// SPDX-License-Identifier: GPL-2.0-only\n"
PROJECT = {
    "CMakeLists.txt": "${libcore}",
    "wscript": 'NS3_MODULES = ["core"]',
    "cmake/public-headers.txt": "minmax-open.h\n",
    "test/examples-to-run.py": "cpp_examples = []",
    "model/graph/minmax-hidden.h": LICENCE + "#include <boost/graph/graph_traits.hpp>\n",
    "helper/minmax-open.h": LICENCE,
    "helper/minmax-open.cc": LICENCE + '#include "ns3/minmax-hidden.h"\n',
}


@pytest.mark.parametrize(
    "path, include, fault",
    [
        ("model/node/minmax-x.cc", "ns3/packet.h", ""),
        ("model/protocol/minmax-x.cc", "ns3/simulator.h", "model/protocol may not use ns-3"),
        ("model/node/minmax-x.cc", "ns3/minmax-hidden.h", "may not use model/graph"),
        ("model/link/minmax-x.cc", "ns3/minmax-open.h", "may not use helper"),
        ("helper/minmax-open.h", "ns3/minmax-hidden.h", "not in cmake/public-headers.txt"),
        ("helper/minmax-x.cc", "ns3/core-module.h", "only a script"),
        ("helper/minmax-hidden.h", "vector", "would confuse"),
        ("examples/minmax-x.cc", "vector", "disagree on minmax-x"),
    ],
)
def test_breach(tmp_path, path, include, fault):
    for name, text in {**PROJECT, path: f'{LICENCE}#include "{include}"\n'}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = subprocess.run([sys.executable, CHECK, tmp_path], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1 if fault else 0, "")
    assert fault in done.stdout
