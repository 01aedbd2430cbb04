# SPDX-License-Identifier: GPL-2.0-only
# The examples that ns-3's test.py runs: a name, whether to run it, and whether under valgrind.
cpp_examples = [
    ("minmax-first", "True", "False"),
    ("minmax-lifetime-study", "True", "False"),
    ("minmax-motes", "True", "False"),
    ("minmax-multicast-chain", "True", "False"),
    ("minmax-multicast-compare", "True", "False"),
    ("minmax-multicast-routing", "True", "False"),
    ("minmax-own-engine", "True", "False"),
    ("minmax-own-protocol", "True", "False"),
    ("minmax-paper-figure", "True", "False"),
    ("minmax-tutorial", "True", "False"),
    ("minmax-wired", "True", "False"),
]
