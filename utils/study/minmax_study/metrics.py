# SPDX-License-Identifier: GPL-2.0-only
"""The quantities that a report shows, with their units and the paper's bounds."""

import math
from dataclasses import dataclass
from typing import Callable

from .estimates import Estimate, estimate_mean, estimate_share
from .results import Record

EULER = 0.5772156649015329

Reading = Callable[[Record], float | None]


@dataclass(frozen=True)
class Metric:
    name: str  # Of its figure's file.
    label: str
    read: Reading
    bounds: tuple[tuple[str, Callable[[float, float], float]], ...] = ()  # Of n and m.
    beside: "Metric | None" = None  # Drawn in the same figure, where a case has it.
    is_share: bool = False

    def estimate(self, records: list[Record]) -> Estimate:
        return (estimate_share if self.is_share else estimate_mean)(map(self.read, records))


def theorem_6(nodes: float, _arcs: float) -> float:
    return EULER + math.log(nodes)


def theorem_7(nodes: float, arcs: float) -> float:
    return 2 * (nodes - 1 - EULER) - 2 * math.log(nodes - 1) + arcs


def equation_31(nodes: float, arcs: float) -> float:
    return (nodes - 1) * (nodes - 2) + arcs


def field(name: str) -> Reading:
    return lambda record: record.number(name)


def combine(operation: Callable[[float, float], float | None], left: Reading,
            right: Reading) -> Reading:
    def read(record: Record) -> float | None:
        a, b = left(record), right(record)
        return None if a is None or b is None else operation(a, b)
    return read


def ratio(top: Reading, bottom: Reading) -> Reading:
    return combine(lambda a, b: a / b if b else None, top, bottom)


def count_paper_messages(record: Record) -> float | None:
    """Other protocols report c1 and c2 as 0, which is no measurement."""
    if record.outcome["fields"].get("protocol") != "search-grow":
        return None
    return combine(lambda a, b: a + b, field("messages.c1"), field("messages.c2"))(record)


def relative_lifetime(records: list[Record]) -> Reading:
    """Compare with the min-max tree, built once, on the same network."""
    def network(record: Record) -> tuple[object, ...]:
        case = record.run.case
        return (record.run.seed, *(case[name] for name in case if name not in ("tree", "rebuild")))

    def is_reference(record: Record) -> bool:
        options = record.run.options
        return (options.get("tree", "None") in ("min-max", "None")
                and options.get("rebuild", "None") in ("0", "0.0", "None"))

    lifetime = field("first_death_s")
    if all(map(is_reference, records)):
        return lambda _: None
    references = {network(record): lifetime(record) for record in records if is_reference(record)}
    return ratio(lifetime, lambda record: references.get(network(record)))


def name_weight(records: list[Record]) -> str:
    """Only between positions are the weights ours; a file's column may have any unit."""
    weights = {r.outcome["fields"].get("weight", "") for r in records if r.has_result}
    has_positions = all(r.number("range_m") is not None for r in records if r.has_result)
    units = {"distance": "m", "power": "W", "lifetime": "1/s"} if has_positions else {}
    return units.get(weights.pop() if len(weights) == 1 else "", "units of the weights")


def choose_metrics(command: str, records: list[Record]) -> list[Metric]:
    """Pick what this study is about, and of that what some run measured."""
    frames = field("messages.construction")
    bottleneck = Metric("bottleneck", f"Bottleneck ({name_weight(records)})", field("bottleneck"))
    metrics = {
        "solve": [bottleneck,
                  Metric("multicast-flow", "Multicast flow (units of the weights)",
                         field("multicast_flow"))],
        "simulate": [
            Metric("messages", "Construction (frames)", frames,
                   (("Theorem 7: mean c1 + c2", theorem_7),
                    ("Equation 31: worst c1 + c2", equation_31)),
                   Metric("paper-messages", "c1 + c2 (messages)", count_paper_messages)),
            Metric("frames-per-node", "Construction (frames per node)",
                   ratio(frames, field("nodes"))),
            Metric("rounds", "Rounds (count)", field("rounds"),
                   (("Theorem 6: mean of search-grow", theorem_6),)),
            Metric("busiest-node", "Busiest node (frames)", field("messages.busiest_node_frames")),
            Metric("bytes", "Construction (bytes)", field("messages.construction_bytes")),
            Metric("time", "Time to build (s)", field("build_s")),
            bottleneck],
        "lifetime": [
            Metric("lifetime", "Time to the first death (s)", field("first_death_s")),
            Metric("relative-lifetime", "Lifetime (min-max tree built once = 1)",
                   relative_lifetime(records)),
            Metric("power", "Total power of the tree (W)", field("total_power_w")),
            Metric("delivery", "Delivery ratio (share of packets)", field("delivery_ratio"))],
    }[command]
    metrics = [m for m in metrics if any(m.read(record) is not None for record in records)]
    # A mean over only those first deaths that cut a destination off would mislead.
    if {r.run.options.get("stop") for r in records} <= {"cut-off", "none-left"}:
        metrics.append(Metric("cut-off", "Time to the first cut-off (s)", field("cut_off_s")))
    # A tree is optimal only for the arcs that were discovered.
    discovered = ratio(field("discovered_arcs"), field("topology_arcs"))
    if any(discovered(record) not in (None, 1) for record in records):
        metrics.append(Metric("discovered", "Discovered (share of arcs)", discovered))
    if any("loss" in r.run.options or r.outcome["status"] not in ("optimal", "heuristic")
           for r in records):
        metrics.append(Metric("complete", "All destinations reached (share of runs)",
                              lambda r: r.outcome["status"] in ("optimal", "heuristic")
                              and not r.number("unreachable.count"), is_share=True))
    return metrics
