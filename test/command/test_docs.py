# SPDX-License-Identifier: GPL-2.0-only
"""Hold the manual, the README and CONTRIBUTING.md to the program and the sources.

A command of `utils/run.sh` or tshark is run, unless its line ends in `# long`. Of those, and of
the project's other scripts, the options are looked up. Commands of OTHER_TOOLS are only read.
A block with the caption "Output" must be what the command above it prints, but for its "...".
"""

import os
import re
import shlex
import shutil
import subprocess
import textwrap
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted(ROOT.glob("doc/**/*.rst"))
DOCUMENTS = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *PAGES]
FOLDERS = (".ci", "cmake", "doc", "examples", "helper", "model", "samples", "studies", "test",
           "utils")
SUBCOMMANDS = ("simulate", "solve", "lifetime", "analyze", "study")
# They install, build or start a cluster.
OTHER_TOOLS = {"sudo", "cmake", "git", "cd", "cp", "./ns3", "./waf", "./test.py", "dask",
               "sbatch"}
OUTPUT = "Output"
SHELLS = {"", "bash", "sh"}
OPTION = r"(?<![\w-])--[A-Za-z][\w-]*(?![\w:-])"

each_document = pytest.mark.parametrize(
    "document", DOCUMENTS, ids=lambda path: str(path.relative_to(ROOT)).removeprefix("doc/"))


@cache
def read(path):
    return path.read_text(encoding="utf-8", errors="replace")


@cache
def list_files():
    found = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*")]
    return [path for path in found if path.is_file() and "__pycache__" not in path.parts]


def read_sources(*folders):
    inside = [path for path in list_files() if path.relative_to(ROOT).parts[0] in folders]
    return "\n".join(read(path) for path in inside)


def find_blocks(document):
    """Yield the language, caption and text of each block of code."""
    if document.suffix == ".md":
        for language, text in re.findall(r"^```(\S*)\n(.*?)^```", read(document), re.M | re.S):
            yield language, None, text
        return
    opening = r"^( *)(?:\.\. (?:code-block|code|sourcecode):: *(\S*)|(?!\.\. )\S.*::|::)\n"
    for _, language, body in re.findall(opening + r"((?:\1 +.*\n|\n)+)", read(document), re.M):
        caption = re.search(r":caption: (.*)", body)
        text = re.sub(r"\A(?: *:.*\n)*", "", body)
        yield language, caption and caption[1], textwrap.dedent(text).strip() + "\n"


def find_literals(text):
    """Return what stands in backquotes, but for reST's roles and links."""
    text = re.sub(r"^```.*?^```|:\w+:`[^`]*`", "", text, flags=re.M | re.S)
    return [" ".join(m[2].split()) for m in re.finditer(r"(``?)([^`]+)\1(_?)", text) if not m[3]]


def find_commands(document):
    """Yield the words of each command, in blocks and in sentences, and whether it is long."""
    lines = [line for language, _, text in find_blocks(document) if language in SHELLS
             for line in text.replace("\\\n", " ").splitlines()]
    for literal in find_literals(read(document)):
        if re.match(r"(utils/\S+\.sh|\.ci/run) ", literal):
            # Capitals and brackets stand for something that the reader fills in.
            lines.append(literal + ("  # long" if re.search(r"\[|\b[A-Z]{3}", literal) else ""))
    for line in lines:
        for part in line.split("&&"):
            words = [word for word in shlex.split(part, comments=True)
                     if not re.match(r"[A-Z_]+=", word)]
            if words:
                yield words, line.endswith("# long")


def find_outputs(document):
    """Yield the text of each block with the caption OUTPUT, after the last command above it."""
    for language, caption, text in find_blocks(document):
        if language in SHELLS:
            command = text.replace("\\\n", " ").splitlines()[-1]
        elif caption == OUTPUT:
            yield tuple(shlex.split(command, comments=True)), text


def list_options(minmax, subcommand):
    return set(re.findall(OPTION, minmax.run(subcommand, "--help").stdout))


def check_script(words):
    """Assert that one of the project's scripts exists, and knows its arguments."""
    script, *arguments = words
    assert os.access(ROOT / script, os.X_OK), f"{script} is no known tool and no script"
    source = read(ROOT / script)
    if script == "utils/benchmark.sh" and arguments and arguments[0].islower():
        name = arguments.pop(0)
        files = [*ROOT.glob(f"utils/benchmark/*-{name}.cc"),
                 *ROOT.glob(f"utils/benchmark/{name}.py")]
        assert files, f"there is no benchmark {name}"
        source = read(files[0])
        if "make_parser(" in source:
            source += read(ROOT / "utils/benchmark/runs.py")
    for option in re.findall(OPTION, " ".join(arguments)):
        assert option in source or f'"{option[2:]}"' in source, f"{script} has no {option}"
    if script == ".ci/run":
        assert all(f"check_{name}()" in source for name in arguments if name.islower()), words


@each_document
def test_commands_work(minmax, document):
    for folder in ("samples", "studies", "utils/wireshark"):
        shutil.copytree(ROOT / folder, minmax.folder / folder)
    (minmax.folder / "doc").mkdir()
    for _, caption, text in find_blocks(document):
        if caption and caption != OUTPUT:
            minmax.write(caption, text)

    printed = {}
    for words, is_long in find_commands(document):
        program, *arguments = words
        if program in ("utils/run.sh", "minmax-tree"):
            options = set(re.findall(OPTION, " ".join(arguments)))
            if not is_long:
                assert "--scheduler" not in options, "mark a command for a cluster as long"
                sample = ["--topology=samples/campus.csv", "--link=wifi"]
                printed[tuple(words)] = minmax.run(*(arguments or sample)).stdout
                assert printed[tuple(words)] or arguments[0] == "study"
            elif options:
                assert options <= list_options(minmax, arguments[0]), words
        elif program == "tshark":
            done = subprocess.run(
                words, cwd=minmax.folder, capture_output=True, text=True, timeout=120, check=True)
            assert "hello" in done.stdout
        elif program.startswith("build/"):
            # The reader's copy of the tutorial's script, which is built beside the command.
            script = Path(minmax.path).with_name("minmax-tutorial")
            if not script.exists():
                pytest.skip("the examples are not built")
            printed[tuple(words)] = subprocess.check_output(
                [script, *arguments], text=True, timeout=120)
        elif program not in OTHER_TOOLS:
            check_script(words)

    for command, shown in find_outputs(document):
        pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
        assert re.search(pattern, printed[command], re.S), f"{command} prints:\n{printed[command]}"


@each_document
def test_cpp_comes_from_compiled_files(document):
    for language, _, text in find_blocks(document):
        assert language in SHELLS | {"toml", "text"}, "use literalinclude"
        assert not re.search(r"#include|\);$|^\s*[{}]$", text, re.M), "use literalinclude"
    for name, options in re.findall(r"literalinclude:: (\S+)\n((?: +:.*\n)*)", read(document)):
        source = read(document.parent / name)
        for marker in re.findall(r":(?:start|end)-\w+: (.*)", options):
            assert marker in source, f"{name} has no {marker}"
            source = source[source.index(marker):]


@each_document
def test_named_files_exist(document):
    code = find_literals(read(document)) + [text for _, _, text in find_blocks(document)]
    names = {path.name for path in list_files()} | {"minmax-tree-module.h"}
    copies = {words[-1] for words, _ in find_commands(document) if words[0] == "cp"}
    for word in re.split(r"[\s=:]+", " ".join(code)):
        if "/" in word and word.split("/")[0] in FOLDERS and word not in copies:
            pattern = re.sub(r"\b[A-Z]+\b", "*", word).rstrip("/")
            assert list(ROOT.glob(pattern)), f"there is no {word}"
        elif re.fullmatch(r"(ns3/)?minmax-[a-z-]+\.(h|cc)|test_\w+\.py", word):
            assert Path(word).name in names, f"there is no {word}"
    links = re.findall(r"\]\((?!https:)([^)]+)\)|figure:: (\S+)", read(document))
    for link in map("".join, links):
        assert (document.parent / link).exists(), f"there is no {link}"


def test_named_symbols_exist():
    words = set(re.findall(r"\w+", read_sources("model", "helper", "examples", "utils", "test")))
    words |= {"MulticastJoinGroup", "OnOffApplication", "StopTime"}  # ns-3's own
    for document in DOCUMENTS:
        for literal in find_literals(read(document)):
            if re.fullmatch(r"(\w+::)*([A-Z][a-z]+){2,}(\(.*\))?|test_\w+", literal):
                assert set(re.findall(r"\w+", literal)) <= words, f"{document.name}: {literal}"


def test_the_papers_tests_are_in_their_files():
    files = {path.name: path for path in list_files()}
    checked = 0
    for name, rest in re.findall(r"``([\w-]+\.(?:cc|py))``:([^;*]*)", read(ROOT / "doc/paper.rst")):
        for test in find_literals(rest):
            assert re.search(rf"^(class|def) {test}\b", read(files[name]), re.M), (name, test)
            checked += 1
    assert checked > 30


def test_options_are_documented_and_exist(minmax):
    pages = {"lifetime": ["command", "lifetime"], "analyze": ["trace"], "study": ["studies"]}
    known = set(re.findall(OPTION, minmax.run("--help").stdout))
    for subcommand in SUBCOMMANDS:
        text = " ".join(read(ROOT / f"doc/{p}.rst") for p in pages.get(subcommand, ["command"]))
        options = list_options(minmax, subcommand)
        assert len(options) >= 2
        missing = options - known - set(re.findall(OPTION, text))
        assert not missing, f"the manual lacks {sorted(missing)} of {subcommand}"
        known |= options

    others = read_sources("utils")
    for document in DOCUMENTS:
        for literal in find_literals(read(document)):
            for option in set(re.findall(OPTION, literal) if literal[0] == "-" else []) - known:
                assert option in others or f'"{option[2:]}"' in others, (document.name, option)


def parse_default(text):
    match = re.fullmatch(r"([-+]?\d[\d.e+-]*)(ns|ms|s)?", text)
    return float(match[1]) * {"s": 1e9, "ms": 1e6}.get(match[2], 1) if match else text


def test_attributes_are_documented_with_their_defaults(minmax):
    real = {}
    for name in re.findall(r"ns3::minmax::\w+", minmax.run("--PrintTypeIds").stdout):
        printed = minmax.run(f"--PrintAttributes={name}").stdout
        for kind, attribute, value in re.findall(r"--ns3::minmax::(\w+)::(\w+)=\[(.*)\]", printed):
            real[kind, attribute] = parse_default(value)
    _, *parts = re.split(r"^(.+)\n-+\n", read(ROOT / "doc/attributes.rst"), flags=re.M)
    documented = {
        (kind, attribute): parse_default(value)
        for kind, text in zip(parts[::2], parts[1::2])
        for attribute, value in re.findall(r"\* - ``(\w+)``\n +- ``(.*)``\n", text)}
    assert real and documented == real


def test_trace_sources_are_documented():
    real = set()
    pattern = r'TypeId\(\s*"ns3::minmax::(\w+)"|AddTraceSource\(\s*"(\w+)"'
    for kind, source in re.findall(pattern, read_sources("model", "helper")):
        if kind:
            owner = kind
        else:
            real.add(f"{owner}::{source}")
    documented = set(re.findall(r"\* - ``(\w+::\w+)``", read(ROOT / "doc/attributes.rst")))
    assert real and documented == real


def list_fields(value):
    if isinstance(value, list):
        return set().union(*map(list_fields, value))
    if not isinstance(value, dict):
        return set()
    # The keys of by_type are the names of messages.
    return set(value) | list_fields([v for key, v in value.items() if key != "by_type"])


def test_json_fields_are_documented(minmax):
    network = ["--generate=grid", "--nodes=9"]
    for arguments, pages in [
        (["solve", *network, "--flow"], ["results"]),
        (["simulate", *network, "--trace=trace.csv"], ["results"]),
        (["lifetime", *network, "--beamwidth=30", "--until=5"], ["results", "lifetime"]),
        (["analyze", "trace.csv"], ["results", "trace"]),
    ]:
        named = find_literals(" ".join(read(ROOT / f"doc/{page}.rst") for page in pages))
        missing = list_fields(minmax.json(*arguments)) - set(named)
        assert not missing, f"the manual lacks {sorted(missing)} of {arguments[0]}"


def test_the_page_of_measurements_includes_every_topic():
    included = re.findall(r"include:: figures/(\S+)", read(ROOT / "doc/measurements.rst"))
    assert sorted(included) == sorted(path.name for path in ROOT.glob("doc/figures/*.rst"))


def test_the_readme_repeats_the_manuals_figures():
    section = read(ROOT / "README.md").partition("\n## Figures\n")[2].partition("\n## ")[0]
    _, *claims = section.split("\n- ")
    assert claims
    number = r"\d+(?:[.,]\d+)*"
    for claim in claims:
        page = " ".join(read(ROOT / name) for name in re.findall(r"\((doc/\S+\.rst)\)", claim))
        assert set(re.findall(number, claim)) <= set(re.findall(number, page)), claim


def test_the_citation_names_this_release(minmax):
    version = minmax.run("--version").stdout.split()[-1]
    assert f"\nversion: {version}\n" in read(ROOT / "CITATION.cff")
