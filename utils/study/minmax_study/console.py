# SPDX-License-Identifier: GPL-2.0-only
"""What the driver tells its user."""

import sys

from tqdm import tqdm


class StudyError(Exception):
    """The study cannot go on. The text names the cause."""


def tell(message: str) -> None:
    """Print one harmless line on standard error, above the progress bar."""
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    tqdm.write(f"minmax-tree: {line}", file=sys.stderr)
