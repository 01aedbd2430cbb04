# SPDX-License-Identifier: GPL-2.0-only
"""The quantities that a report can show, with their units and the paper's bounds."""

import math
import operator
from dataclasses import dataclass, replace
from typing import Callable

from .estimates import AtLeast, Estimate, estimate_mean, estimate_share
from .results import Record
from .study import UNSET

EULER = 0.5772156649015329

# The fields that are null in a run that ended before their event, and the runs that await it.
EVENTS = {"first_death_s": "No battery empty", "cut_off_s": "No destination cut off",
          "none_left_s": "Some destination left"}
PHASES = ("discovery", "construction", "maintenance", "data")
UNITS_BY_SUFFIX = {"s": "s", "j": "J", "w": "W", "m": "m", "deg": "degrees", "db": "dB",
                   "dbm": "dBm", "bytes": "bytes", "frames": "frames"}
SHARE_SUFFIXES = ("_ratio", "_share", "_gap")
UNKNOWN_WEIGHT_UNIT = "units of the weights"
TREELESS = ("smf", "mpl", "odmrp")

Reading = Callable[[Record], float | None]


@dataclass(frozen=True)
class Metric:
    name: str  # In a study file, and of its figure's file.
    noun: str
    unit: str
    read: Reading
    most: float = math.inf
    counts_runs: bool = False  # Each run says yes or no.
    applies: Callable[[Record], bool] = lambda _: True
    bounds: tuple[tuple[str, Reading], ...] = ()
    awaiting: str = ""  # For the time of an event, what holds of a run until then.

    @property
    def label(self) -> str:
        return f"{self.noun} ({self.unit})" if self.unit else self.noun

    def label_among(self, records: list[Record]) -> str:
        """Weights that have no common unit in a study may have one in a part of it."""
        is_open = self.unit == UNKNOWN_WEIGHT_UNIT
        return replace(self, unit=name_weight_unit(records)).label if is_open else self.label

    def value(self, record: Record) -> float | None:
        return self.read(record) if self.applies(record) else None

    def estimate(self, records: list[Record]) -> Estimate:
        values = map(self.value, records)
        return estimate_share(values) if self.counts_runs else estimate_mean(values, self.most)


def field(name: str) -> Reading:
    def read(record: Record) -> float | None:
        value = record.number(name)
        if value is None and name in EVENTS and (end := record.number("ended_s")) is not None:
            return AtLeast(end)
        return value
    return read


def combine(operation: Callable[..., float | None], *names: str) -> Reading:
    def read(record: Record) -> float | None:
        values = [record.number(name) for name in names]
        return None if None in values else operation(*values)
    return read


def divide(top: float, bottom: float) -> float | None:
    return top / bottom if bottom else None


def count_frames_per_packet(record: Record) -> float | None:
    """A fast-forwarded run counts all its rebuilds but few of its packets, so it has no value."""
    frames = combine(lambda *counts: math.fsum(counts), *(f"messages.{p}" for p in PHASES))(record)
    if frames is None or record.number("scaled_packets"):
        return None
    return divide(frames, record.number("packets") or 0)


def joules_per_packet(name: str) -> Reading:
    """Energies cover the whole run, so the packets that were fast-forwarded count too."""
    def read(record: Record) -> float | None:
        packets = sum(record.number(each) or 0 for each in ("packets", "scaled_packets"))
        return None if (joules := record.number(name)) is None else divide(joules, packets)
    return read


def theorem_6(nodes: float) -> float:
    return EULER + math.log(nodes)


def theorem_7(nodes: float, arcs: float) -> float | None:
    return 2 * (nodes - 1 - EULER) - 2 * math.log(nodes - 1) + arcs if nodes > 1 else None


def equation_31(nodes: float, arcs: float) -> float:
    return (nodes - 1) * (nodes - 2) + arcs


def runs_search_grow(record: Record) -> bool:
    """Other protocols report c1 and c2 as 0, and as rounds their waves, which are another thing."""
    named = record.run.options.get("protocol", UNSET)
    return record.outcome["fields"].get("protocol", named) in ("search-grow", UNSET)


def is_complete(record: Record) -> bool:
    return (record.outcome["status"] in ("optimal", "heuristic")
            and not record.number("unreachable.count"))


def name_weight_unit(records: list[Record]) -> str:
    """Only between positions are the weights ours; a file's column may have any unit."""
    weights = {r.outcome["fields"].get("weight", "") for r in records if r.has_result}
    has_positions = all(r.number("range_m") is not None for r in records if r.has_result)
    units = {"distance": "m", "power": "W", "lifetime": "1/s"} if has_positions else {}
    return units.get(weights.pop() if len(weights) == 1 else "", UNKNOWN_WEIGHT_UNIT)


def measure_field(name: str, records: list[Record]) -> Metric:
    """Any numeric field of the results. Its name tells its unit."""
    words = name.replace(".", " ").replace("_", " ").capitalize()
    metric = Metric(name, words, "", field(name), awaiting=EVENTS.get(name, ""))
    suffix = name.rpartition("_")[2]
    if suffix in UNITS_BY_SUFFIX and " " in words:
        return replace(metric, noun=words.rpartition(" ")[0], unit=UNITS_BY_SUFFIX[suffix])
    if name.endswith(SHARE_SUFFIXES):
        return replace(metric, unit="share", most=1)
    if name in ("bottleneck", "total_weight", "multicast_flow"):
        return replace(metric, unit=name_weight_unit(records))
    if name == "depth":
        return replace(metric, unit="hops")
    if name.startswith("messages."):
        return replace(metric, unit="messages" if name[-2:] in ("c1", "c2") else "frames")
    is_count = all(type(record.number(name)) is not float for record in records)
    return replace(metric, unit="count" if is_count else "")


def list_named_metrics(records: list[Record]) -> dict[str, Metric]:
    def rename(source: str, name: str, noun: str, unit: str = "") -> Metric:
        metric = measure_field(source, records)
        return replace(metric, name=name, noun=noun, unit=unit or metric.unit)

    metrics = [
        measure_field("bottleneck", records),
        rename("multicast_flow", "multicast-flow", "Multicast flow"),
        rename("messages.construction", "messages", "Construction"),
        Metric("frames-per-node", "Construction", "frames per node",
               combine(divide, "messages.construction", "nodes")),
        Metric("paper-messages", "c1 + c2", "messages",
               combine(operator.add, "messages.c1", "messages.c2"),
               applies=runs_search_grow,
               bounds=(("Theorem 7 (mean)", combine(theorem_7, "nodes", "arcs")),
                       ("Equation 31 (worst case)", combine(equation_31, "nodes", "arcs")))),
        Metric("rounds", "Rounds", "count", field("rounds"), applies=runs_search_grow,
               bounds=(("Theorem 6 (mean)", combine(theorem_6, "nodes")),)),
        rename("messages.busiest_node_frames", "busiest-node", "Busiest node"),
        rename("messages.construction_bytes", "bytes", "Construction"),
        rename("build_s", "time", "Time to build"),
        replace(rename("first_death_s", "lifetime", "Time to the first death"),
                bounds=(("Bound on any schedule", field("lifetime_bound_s")),)),
        rename("cut_off_s", "cut-off", "Time to the first cut-off"),
        replace(rename("total_power_w", "power", "Total power of the tree"),
                applies=lambda record: record.run.options.get("tree") not in TREELESS),
        rename("delivery_ratio", "delivery", "Delivery ratio", "share of packets"),
        rename("mean_delay_s", "delay", "Mean delay"),
        # Runs differ in length, so their totals would punish the tree that lives longest.
        Metric("frames", "All frames", "per packet sent", count_frames_per_packet),
        Metric("radiated", "Radiated energy", "J per packet sent", joules_per_packet("radiated_j")),
        Metric("energy", "Energy spent", "J per packet sent", joules_per_packet("spent_j")),
        rename("radio_on_share", "radio-on", "Radio on", "share of the time"),
        Metric("discovered", "Discovered", "share of arcs",
               combine(divide, "discovered_arcs", "topology_arcs"), most=1),
        Metric("complete", "All destinations reached", "share of runs", is_complete, most=1,
               counts_runs=True)]
    return {metric.name: metric for metric in metrics}


def choose_metrics(command: str, records: list[Record]) -> list[Metric]:
    """Pick what this study is about, and of that what some run measured."""
    named = list_named_metrics(records)
    names = {
        "solve": ["bottleneck", "multicast-flow"],
        "simulate": ["messages", "frames-per-node", "paper-messages", "rounds", "busiest-node",
                     "bytes", "time", "bottleneck"],
        "lifetime": ["lifetime", "power", "delivery", "delay", "frames", "radiated", "energy",
                     "radio-on"],
    }[command]
    # A run that stops at the first death says little of a cut-off.
    if {r.run.options.get("stop") for r in records} <= {"cut-off", "none-left"}:
        names.append("cut-off")
    # A tree is optimal only for the arcs that were discovered.
    if any(named["discovered"].value(record) not in (None, 1) for record in records):
        names.append("discovered")
    if any("loss" in r.run.options or r.outcome["status"] not in ("optimal", "heuristic")
           for r in records):
        names.append("complete")
    return [named[name] for name in names
            if any(named[name].value(record) is not None for record in records)]
