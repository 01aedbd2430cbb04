# SPDX-License-Identifier: GPL-2.0-only
"""Means over seeds with 95 % intervals. Each says how many runs it leaves out."""

import math
import statistics
from dataclasses import dataclass
from typing import Iterable

from scipy.special import stdtrit


@dataclass(frozen=True)
class Estimate:
    used: int
    runs: int
    mean: float = math.nan
    low: float = math.nan
    high: float = math.nan


def student_factor(count: int) -> float:
    """The half-width of a mean's interval, in standard deviations of a sample of that size."""
    return float(stdtrit(count - 1, 0.975)) / math.sqrt(count)


def estimate_mean(values: Iterable[float | None]) -> Estimate:
    """Student's interval. One value gives a mean and no interval."""
    every = list(values)
    known = [value for value in every if value is not None]
    if not known:
        return Estimate(0, len(every))
    mean = float(statistics.mean(known))
    half = student_factor(len(known)) * statistics.stdev(known) if len(known) > 1 else math.nan
    return Estimate(len(known), len(every), mean, mean - half, mean + half)


def estimate_share(values: Iterable[float | None]) -> Estimate:
    """Wilson's interval, for zeros and ones: ten out of ten is not certainty."""
    hits = [bool(value) for value in values]
    count, share, z = len(hits), sum(hits) / len(hits), statistics.NormalDist().inv_cdf(0.975)
    centre = (share + z * z / (2 * count)) / (1 + z * z / count)
    half = z * math.sqrt(share * (1 - share) / count + (z / (2 * count)) ** 2) / (1 + z * z / count)
    return Estimate(count, count, share, max(0.0, centre - half), min(1.0, centre + half))
