# SPDX-License-Identifier: GPL-2.0-only
"""Means, ratios and survival over seeds, with 95 % intervals. Each says what it leaves out."""

import itertools
import math
import statistics
from dataclasses import dataclass, replace
from enum import Enum
from typing import Iterable

from scipy.special import expit, logit, stdtrit

NORMAL_FACTOR = statistics.NormalDist().inv_cdf(0.975)


class AtLeast(float):
    """A censored time: the run ended then, and the event had yet to come."""


class Kind(Enum):
    """What an estimate's mean says of the true one."""

    ESTIMATE = "estimate"
    LOWER_BOUND = "lower bound"
    UPPER_BOUND = "upper bound"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Estimate:
    used: int
    runs: int
    mean: float = math.nan
    low: float = math.nan
    high: float = math.nan
    outlived: int = 0  # How many of the runs used are censored.
    kind: Kind = Kind.ESTIMATE

    def list_numbers(self) -> list[float | None]:
        return [None if math.isnan(x) else x for x in (self.mean, self.low, self.high)]

    def name_kind(self) -> str:
        return self.kind.value if self.used else ""


def find_half_width(values: list[float]) -> float:
    """That of Student's interval for the mean. One value has none."""
    if len(values) < 2:
        return math.nan
    factor = float(stdtrit(len(values) - 1, 0.975))
    return factor * statistics.stdev(values) / math.sqrt(len(values))


def find_interval(values: list[float], mean: float, most: float) -> tuple[float, float]:
    """Student's interval, carried by the delta method to a scale on which the values are free.

    That is the logarithm for values from 0 up, and the logit for values from 0 to `most`.
    """
    half = find_half_width(values)
    if min(values) < 0 or not half > 0 or mean in (0, most):
        return mean - half, mean + half
    if max(values) <= most < math.inf:
        centre, spread = logit(mean / most), half / (mean * (1 - mean / most))
        return most * float(expit(centre - spread)), most * float(expit(centre + spread))
    return mean * math.exp(-half / mean), mean * math.exp(half / mean)


def estimate_mean(values: Iterable[float | None], most: float = math.inf) -> Estimate:
    """A censored run counts with the time at which it ended, which gives a lower bound."""
    every = list(values)
    known = [float(value) for value in every if value is not None]
    if not known:
        return Estimate(0, len(every))
    mean = statistics.mean(known)
    if outlived := sum(isinstance(value, AtLeast) for value in every):
        # That all of a few runs reached the end does not make it certain.
        low = find_interval(known, mean, max(known))[0] if len(set(known)) > 1 else math.nan
        return Estimate(len(known), len(every), mean, low, math.nan, outlived, Kind.LOWER_BOUND)
    return Estimate(len(known), len(every), mean, *find_interval(known, mean, most))


def estimate_share(values: Iterable[float | None]) -> Estimate:
    """Wilson's interval, for zeros and ones: ten out of ten is not certainty."""
    hits = [bool(value) for value in values]
    count, share, z = len(hits), sum(hits) / len(hits), NORMAL_FACTOR
    centre = (share + z * z / (2 * count)) / (1 + z * z / count)
    half = z * math.sqrt(share * (1 - share) / count + (z / (2 * count)) ** 2) / (1 + z * z / count)
    return Estimate(count, count, share, max(0.0, centre - half), min(1.0, centre + half))


def estimate_ratio(pairs: Iterable[tuple[float | None, float | None]]) -> Estimate:
    """The ratio of two means, over the seeds that have both values.

    The interval is the jackknife's, for the logarithm. It leaves out one seed at a time from both
    means, so what a network does to both cancels. A mean that rests on one seed gives none.
    """
    every = list(pairs)
    known = [(top, bottom) for top, bottom in every if top is not None and bottom is not None]
    if not any(bottom for _, bottom in known) or any(min(pair) < 0 for pair in known):
        return Estimate(0, len(every))
    tops, bottoms = zip(*known)
    top, bottom = math.fsum(tops), math.fsum(bottoms)
    rests = [(top - a, bottom - b) for a, b in known]
    half = (math.nan if any(min(rest) <= 0 for rest in rests)
            else (len(rests) - 1) * find_half_width([math.log(a / b) for a, b in rests]))
    ratio = top / bottom
    estimate = Estimate(len(known), len(every), ratio, ratio * math.exp(-half),
                        ratio * math.exp(half),
                        sum(AtLeast in map(type, pair) for pair in known))
    may_rise, may_fall = AtLeast in map(type, tops), AtLeast in map(type, bottoms)
    if may_rise and may_fall:
        return Estimate(len(known), len(every), outlived=estimate.outlived, kind=Kind.UNKNOWN)
    if may_rise:
        return replace(estimate, high=math.nan, kind=Kind.LOWER_BOUND)
    return replace(estimate, low=math.nan, kind=Kind.UPPER_BOUND) if may_fall else estimate


def estimate_survival(values: Iterable[float | None]) -> list[tuple[float, Estimate]]:
    """Kaplan and Meier's curve: from each time on, the share of runs that await the event.

    The interval is Greenwood's, on the log-log scale. Each step counts the runs censored so far.
    """
    every = list(values)
    times = sorted(value for value in every if value is not None)
    steps = [(0.0, Estimate(len(times), len(every), 1.0 if times else math.nan))]
    at_risk, outlived, share, variance = len(times), 0, 1.0, 0.0
    for time, equal in itertools.groupby(times):
        are_censored = [isinstance(each, AtLeast) for each in equal]
        events = are_censored.count(False)
        share *= 1 - events / at_risk
        interval = (math.nan, math.nan)
        if 0 < share < 1:
            variance += events / (at_risk * (at_risk - events))
            power = math.exp(NORMAL_FACTOR * math.sqrt(variance) / -math.log(share))
            interval = (share ** power, share ** (1 / power))
        at_risk -= len(are_censored)
        outlived += sum(are_censored)
        steps.append((float(time), Estimate(len(times), len(every), share, *interval, outlived)))
    return steps
