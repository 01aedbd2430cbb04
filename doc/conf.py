# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings. The pages use no extension, so ns-3's own manual can include them."""

import re
from pathlib import Path

project = "minmax-tree"
author = "The minmax-tree maintainers"
cmake = (Path(__file__).resolve().parents[1] / "CMakeLists.txt").read_text()
version = release = re.search(r"minmax-tree VERSION (\d+\.\d+\.\d+)", cmake)[1]

# measurements.rst includes them.
exclude_patterns = ["figures"]
highlight_language = "bash"
nitpicky = True
# They would turn an option's two hyphens into a dash.
smartquotes = False

html_show_copyright = False
html_theme_options = {"page_width": "1280px", "body_max_width": "none"}
html_static_path = ["static"]
html_css_files = ["manual.css"]
