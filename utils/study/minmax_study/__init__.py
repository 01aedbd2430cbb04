# SPDX-License-Identifier: GPL-2.0-only
"""The driver behind `minmax-tree study`. Its interface is the command line, not these modules."""
