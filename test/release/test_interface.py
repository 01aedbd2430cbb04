# SPDX-License-Identifier: GPL-2.0-only
"""All that release 1.0.0 offered is still there. interface.json lists it, and never changes."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
RELEASE = json.loads(Path(__file__).with_name("interface.json").read_text())


def list_options(minmax, subcommand):
    """Return each option, and `--name=word` for each of its choices."""
    found = set()
    printed = minmax.run(subcommand, "--help").stdout
    for name, value in re.findall(r"^  (--[A-Za-z][\w-]*)(?![\w:-])=?(\S*)", printed, re.M):
        words = re.findall(r"(?:^|(?<=\|))[a-z][a-z-]*(?=\||$)", value)
        found |= {name, *(f"{name}={word}" for word in words)}
    return found


def list_attributes(minmax, kind):
    printed = minmax.run(f"--PrintAttributes={kind}").stdout
    return set(re.findall(r"--ns3::minmax::\w+::(\w+)=", printed))


def list_trace_sources(root):
    """Return each with the name of its callback's type."""
    found = set()
    pattern = (r'TypeId\(\s*"ns3::minmax::(\w+)"'
               r'|AddTraceSource\(\s*"(\w+)".*?Accessor\(.*?"(ns3::[\w:]+)"')
    for path in [*root.glob("model/**/*.cc"), *root.glob("helper/**/*.cc")]:
        owner = None
        for kind, source, callback in re.findall(pattern, path.read_text(), re.S):
            owner = kind or owner
            if source:
                found.add(f"{owner}::{source} {callback}")
    return found


def list_fields(value, path=""):
    """Return the path of each field with its type, such as `tree[].weight number`."""
    if isinstance(value, list):
        return {f"{path} list"}.union(*(list_fields(item, path + "[]") for item in value))
    # The keys of messages.by_type are the names of the messages that a run happened to send.
    if isinstance(value, dict) and path != "messages.by_type":
        return set().union(*(list_fields(v, f"{path}.{k}".lstrip(".")) for k, v in value.items()))
    kinds = {bool: "flag", int: "number", float: "number", str: "text", dict: "object"}
    return {path} if value is None else {path, f"{path} {kinds[type(value)]}"}


@pytest.mark.parametrize("subcommand", RELEASE["options"])
def test_options(minmax, subcommand):
    assert not set(RELEASE["options"][subcommand]) - list_options(minmax, subcommand)


@pytest.mark.parametrize("kind", RELEASE["attributes"])
def test_attributes(minmax, kind):
    assert not set(RELEASE["attributes"][kind]) - list_attributes(minmax, kind)


def test_trace_sources():
    assert not set(RELEASE["trace sources"]) - list_trace_sources(ROOT)


def test_public_headers():
    listed = (ROOT / "cmake/public-headers.txt").read_text().splitlines()
    assert not set(RELEASE["public headers"]) - set(listed)


@pytest.mark.parametrize("command", RELEASE["fields"])
def test_json_fields(minmax, command):
    result = minmax.json(*command.split())
    assert not set(RELEASE["fields"][command]) - list_fields(result)
