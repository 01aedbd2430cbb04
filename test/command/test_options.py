# SPDX-License-Identifier: GPL-2.0-only
"""The command line: strict values, ns-3's settings, the help, and the habits of SEM."""

import re

import pytest

SMALL = ["solve", "--generate=gnp", "--nodes=12"]
UNIFORM = "--ns3::UniformRandomVariable::"
WALK = "--ns3::RandomWalk2dMobilityModel::"


@pytest.mark.parametrize("spelling", ["100", "100.0", "1e2", "+100"])
def test_a_count_however_it_is_spelled(minmax, spelling):
    assert minmax.json("solve", "--generate=path", f"--nodes={spelling}")["nodes"] == 100


@pytest.mark.parametrize(
    "argument",
    [
        *(f"--nodes={value}" for value in ["2.5", "-3", "10x", "1 0", "0x10", "1e30", "", "1\n2"]),
        *(f"--range={value}" for value in ["2,5", "nan", "inf", "1e999", "5m", "+-1"]),
        *(f"--RngRun={value}" for value in ["-1", "1.5", "x", "", "18446744073709551616"]),
        "--nodes",
        "--json=maybe",
        "--algorithm=best",
        "--objective=max",
        "--nodez=5",
        "--RngSeed=0",
        "--RngSeed=4294967295",
        "--SchedulerType=ns3::Node",
        "--SchedulerType=heap",
        "--PrintAttributes=ns3::Nothing",
        "--ns3::Nothing::Max=1",
        "--::=1",
        UNIFORM + "Nothing=1",
        UNIFORM + "Stream=1",
        UNIFORM + "Max=2,5",
        UNIFORM + "Max=",
        "--ns3::RandomVariableStream::Stream=1.5",
        "--ns3::RandomVariableStream::Antithetic=maybe",
        "--ns3::Node::Id=5",
        "--ns3::PointToPointNetDevice::Mtu=70000",
        "--ns3::PointToPointNetDevice::DataRate=fast",
        "--ns3::PointToPointNetDevice::DataRate=5Mbs",
        "--ns3::PointToPointNetDevice::DataRate=1.2.3Mbps",
        *(WALK + f"Time={value}" for value in ["soon", "1sec", "1..2s", "-1s", "1e30s"]),
        WALK + "Mode=Sideways",
        WALK + "Bounds=wide",
        WALK + "Speed=ns3::Nothing",
        WALK + "Speed=ns3::Node",
        WALK + "Speed=ns3::RandomVariableStream",
        WALK + "Speed=ns3::UniformRandomVariable[Max=2,5]",
        WALK + "Speed=ns3::UniformRandomVariable[Max=2",
        "--ns3::ConstantRateWifiManager::DataMode=Fastest",
    ],
)
def test_bad_option_is_one_line_that_names_it(minmax, argument):
    assert argument.partition("=")[0] in minmax.refusal(*SMALL, argument)


def test_good_attributes_pass(minmax):
    settings = [
        WALK + "Time=20ms",
        WALK + "Mode=Time",
        WALK + "Speed=ns3::UniformRandomVariable[Min=1|Max=2.5]",
        "--ns3::PointToPointNetDevice::Mtu=1e3",
        "--ns3::PointToPointNetDevice::DataRate=1.5Mbps",
        "--SchedulerType=ns3::HeapScheduler",
    ]
    result = minmax.json(*SMALL, *settings)
    assert len(result["warnings"]) == 5
    assert result | {"warnings": []} == minmax.json(*SMALL)


def test_the_run_number_chooses_the_network(minmax):
    def printed(run):
        return minmax.run(*SMALL, "--json", f"--RngRun={run}").stdout

    assert printed("100") == printed("1e2") == printed("100.0") != printed("1")


def test_ways_to_name_a_subcommand(minmax):
    expected = minmax.json(*SMALL)
    assert minmax.json(*SMALL[1:], "--command=solve") == expected
    assert minmax.json(*SMALL[1:], "solve") == expected
    assert "unknown subcommand 'slove'" in minmax.refusal("slove")
    assert "two subcommands" in minmax.refusal("solve", "--command=analyze")
    assert "--topology=FILE" in minmax.refusal("solve", "net.csv")
    assert "not an option of analyze" in minmax.refusal("analyze", "t", "--algorithm=prim")


def test_a_blank_in_place_of_the_equals_sign(minmax):
    expected = minmax.json(*SMALL, "--RngRun=3", "--no-link=-1")
    blanks = "--generate gnp --nodes 12 --RngRun 3 --no-link -1".split()
    assert minmax.json("solve", *blanks) == minmax.json(*blanks, "--json", "solve") == expected
    assert minmax.json("--command", "solve", *blanks) == expected
    network = minmax.write_arcs([("solve", "b", 1)])
    assert minmax.json("--source", "solve", "solve", network)["source"] == "solve"
    assert "--nodes needs a value" in minmax.refusal("solve", "--nodes", "--json")
    assert "unexpected argument '5'" in minmax.refusal(*SMALL, "5")


def test_version(minmax):
    assert re.fullmatch(r"minmax-tree \d+\.\d+\.\d+\n", minmax.run("--version").stdout)


def test_help_has_only_its_own_options(minmax):
    assert all(name in minmax.run("--help").stdout for name in ("solve", "analyze", "study"))
    solve = minmax.run("solve", "--help").stdout
    assert "--range=METRES" in solve and "--flow" in solve and "--protocol" not in solve
    assert "--topology" not in minmax.run("analyze", "--help").stdout
    example = solve.partition("Example:")[2].split()
    assert "bottleneck" in minmax.run(*example[1:]).stdout
    assert "--RngRun" in minmax.run("solve", "--PrintGlobals").stdout


def read_defaults_as_sem_does(printed):
    block = printed.partition("Program Options:")[2].partition("General Arguments")[0]
    defaults = {}
    for line in block.strip().splitlines():
        brackets = re.findall(r"\[(.*?)\]", line)
        value = brackets[-1] if brackets else None
        is_number = value is not None and re.fullmatch(r"[-+.\de]+", value)
        defaults[re.findall(r"--([\w-]+)", line)[-1]] = float(value) if is_number else value
    return defaults


@pytest.mark.parametrize("asks_subcommand", [False, True])
def test_sem_passes_every_option_back(minmax, asks_subcommand):
    listed = re.findall(r"^  minmax-tree (\w+) ", minmax.run("--help").stdout, re.MULTILINE)
    commands = [name for name in listed if name not in ("analyze", "study")]
    assert "solve" in commands
    for command in commands:
        question = [f"--command={command}"] if asks_subcommand else []
        defaults = read_defaults_as_sem_does(minmax.run(*question, "--PrintHelp").stdout)
        chosen = {"command": command, "generate": "geometric", "nodes": 12.0, "json": True}
        assert chosen.keys() < defaults.keys()
        everything = [f"--{name}={value}" for name, value in {**defaults, **chosen}.items()]
        plain = minmax.run(command, "--generate=geometric", "--nodes=12", "--json", "--RngRun=2")
        assert minmax.run(*everything, "--RngRun=2").stdout == plain.stdout


def test_none_is_not_silently_taken_for_the_default_of_a_node_so_named(minmax):
    network = minmax.write_arcs([("a", "None", 1), ("None", "a", 2)])
    assert "called None" in minmax.refusal("solve", network, "--source=None")
