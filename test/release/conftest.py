# SPDX-License-Identifier: GPL-2.0-only
"""These tests run the command as those in test/command do."""

import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "test/command"), str(ROOT / "utils/study")]

minmax = runpy.run_path(str(ROOT / "test/command/conftest.py"))["minmax"]
