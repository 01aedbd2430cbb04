# SPDX-License-Identifier: GPL-2.0-only
"""A mistake is named before any run, and an ordinary file is read however it was saved."""

from pathlib import Path

import pytest
from minmax_study.console import StudyError
from minmax_study.preflight import check_study
from minmax_study.runner import identify
from minmax_study.study_file import read_study

HEAD = 'command = "solve"\nseeds = 2\n'
PATH = HEAD + '[options]\ngenerate = "path"\n'
FIGURE = PATH + '[sweep]\nnodes = [5, 6]\n[[figure]]\nquantity = "depth"\n'
SHIPPED = sorted((Path(__file__).resolve().parents[2] / "studies").glob("*.toml"))


@pytest.fixture(scope="module")
def build(program):
    return identify(str(program))


@pytest.mark.parametrize("text, complaint", [
    ("", "command must be one of"),
    ('command = "solve', "study.toml: Unterminated string"),
    ('command = "solve"\nseed = 2', ":2: unknown key seed; did you mean seeds?"),
    ('command = "solve"\nseeds = 2.5', ":2: seeds must be a whole number"),
    ('command = "solve"\nseeds = 1000000000', "the limit is 1,000,000"),
    (HEAD + "version = 2", ":3: this program reads version 1"),
    (HEAD + "timeout = nan", ":3: timeout must be"),
    (HEAD + "[sweep]\nnodes = 5", ":4: nodes under [sweep] must be a list"),
    (HEAD + "[sweep]\nnodes = []", ":4: nodes under [sweep] must be a list"),
    (HEAD + "[sweep]\nnodes = [5, 5.0]", ":4: nodes lists a value twice"),
    (HEAD + "[options]\nnodes = [5]", ":4: nodes takes one value"),
    (HEAD + "[options]\nrange = inf", ":4: range must be text, a finite number"),
    (HEAD + "[options]\nRngRun = 3", ":4: RngRun is no option in a study"),
    (HEAD + '[options]\ndraw = "a.svg"', "every run would write the same file"),
    (HEAD + '[options]\ntopology = "gone.csv"', ":4: cannot read"),
    (PATH + "nodes = 5\n[sweep]\nnodes = [6]", "nodes is under both"),
    (PATH + "[sweep]\nnodes = [6]\n[[exclude]]\nnodes = 7", ":7: no case to exclude has nodes = 7"),
    (PATH + "[sweep]\nnodes = [6]\n[[exclude]]\nnodes = 6", "every case is excluded"),
    (FIGURE + 'axis = "node"', ":9: axis names node, which is not under [sweep]; did you mean"),
    (FIGURE + 'axis = "nodes"\nlines = "nodes"', ":10: an option can be the axis or tell lines"),
    (FIGURE + 'scale = "even"', ':9: scale must be "linear" or "log"'),
    (FIGURE + "size = [3.5, 2]", ":9: size must be"),
    (FIGURE + "labels.z = 1", ":7: unknown key z"),
    (FIGURE + "only = {nodes = 7}", ":9: no swept case has nodes = 7"),
    (FIGURE + "reference.nodes = [5, 6]", ":9: a reference has one value"),
    (FIGURE + 'name = "../up"', ":9: a figure's name has only letters"),
    (FIGURE + '[[figure]]\nquantity = "depth"', ":9: another figure would have the same file"),
    (FIGURE + '[[figure]]\nquantity = 5', ":10: quantity must be text"),
    (PATH + '[figure]\nquantity = "depth"', ":5: each figure must be a table, headed [[figure]]"),
    # Only the program knows these.
    (PATH + "node = 5", ":5: solve has no option node; did you mean nodes?"),
    (PATH + "nodes = 5\nloss = 0.1", ":6: solve has no option loss"),
    (PATH + '[sweep]\nnodes = [5, 6, "ten"]', ":6: --nodes"),
    (PATH + 'nodes = 5\n[sweep]\nalgorithm = ["grow", "primm"]', "(with algorithm = primm)"),
    (PATH + 'nodes = 5\n"ns3::No::Such" = 1', "ns3::No"),
    (PATH + 'nodes = 5\nsource = "nobody"', "nobody"),
])
def test_a_mistake_is_named(tmp_path, build, text, complaint):
    (tmp_path / "study.toml").write_text(text)
    with pytest.raises(StudyError) as caught:
        check_study(read_study(tmp_path / "study.toml"), build)
    assert complaint in str(caught.value)


@pytest.mark.parametrize("arguments, complaint", [
    ([], "study.toml:4: simulate has no option protocl; did you mean protocol?"),
    (["--jobs=0"], "--jobs: it must be at least 1"),
    (["--quick"], "--quick needs a [quick] table"),
])
def test_a_mistake_takes_one_line_and_starts_nothing(bench, arguments, complaint):
    bench.write('command = "simulate"\nseeds = 2\n[sweep]\nprotocl = ["probe"]')
    [line] = bench.run(*arguments, status=1).splitlines()
    assert complaint in line
    assert not bench.started() and not (bench.folder / "out").exists()


@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_any_editor_will_do(tmp_path, encoding, end):
    (tmp_path / "study.toml").write_text(PATH + 'source = "é"\n', encoding, newline=end)
    assert read_study(tmp_path / "study.toml").options == {"generate": "path", "source": "é"}


def test_lists_reach_the_program_whole(tmp_path):
    (tmp_path / "study.toml").write_text(HEAD + """[options]
        destinations = ['a"b,c', "=1+1", 7]
        fail = ["it's down@1", "b@2"]""")
    assert read_study(tmp_path / "study.toml").runs[0].arguments()[1:4] == [
        '--destinations="a""b,c",=1+1,7', "--fail=it's down@1", "--fail=b@2"]


def test_quick_and_exclude_choose_the_cases(tmp_path):
    (tmp_path / "study.toml").write_text(PATH + """
        [sweep]
        nodes = [5, 6]
        algorithm = ["grow", "prim"]
        [[exclude]]
        nodes = 6
        algorithm = ["prim"]
        [quick]
        seeds = 1
        options = {nodes = 3}""")
    full, quick = (read_study(tmp_path / "study.toml", is_quick) for is_quick in (False, True))
    assert [(*run.case.values(), run.seed) for run in full.runs] == [
        (*case, seed) for case in [("5", "grow"), ("5", "prim"), ("6", "grow")] for seed in (1, 2)]
    assert [run.arguments() for run in quick.runs] == [
        ["solve", "--generate=path", "--nodes=3", f"--algorithm={name}", "--RngRun=1", "--json"]
        for name in ("grow", "prim")]


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_the_program_accepts_the_shipped_studies(build, path):
    full, quick = read_study(path), read_study(path, is_quick=True)
    assert len(quick.runs) < len(full.runs)
    check_study(full, build)
    check_study(quick, build)
