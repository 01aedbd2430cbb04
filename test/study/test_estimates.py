# SPDX-License-Identifier: GPL-2.0-only
"""Intervals, censoring and ratios, against tables and against distributions that are known."""

import math
import random

import pytest
from minmax_study.estimates import (AtLeast, Kind, estimate_mean, estimate_ratio, estimate_share,
                                    estimate_survival)


def test_intervals_match_the_tables():
    signed = estimate_mean([-1, 0, 1, None])
    assert (signed.used, signed.runs, signed.mean) == (3, 4, 0)
    assert (signed.low, signed.high) == pytest.approx((-2.484138, 2.484138))
    positive = estimate_mean([1, 2, 3])
    assert (positive.low, positive.high) == pytest.approx((2 / 3.462771, 2 * 3.462771))
    assert math.isnan(estimate_mean([5]).high)
    assert estimate_mean([40, 40], most=40).list_numbers() == [40, 40, 40]
    share = estimate_share([True] * 10)
    assert (share.mean, share.low, share.high) == pytest.approx((1, 0.722467, 1), abs=1e-6)


@pytest.mark.parametrize("draw, mean, most", [
    (lambda r: r.expovariate(1), 1, math.inf),
    (lambda r: r.lognormvariate(0, 0.7), math.exp(0.245), math.inf),
    (lambda r: 40 * r.betavariate(9, 1), 36, 40)], ids=["exponential", "log-normal", "bounded"])
def test_intervals_cover_the_true_mean_and_keep_their_limits(draw, mean, most):
    source = random.Random(1)
    estimates = [estimate_mean([draw(source) for _ in range(8)], most) for _ in range(1000)]
    assert all(0 < each.low < each.mean < each.high < most for each in estimates)
    assert 910 <= sum(each.low <= mean <= each.high for each in estimates) <= 975


def test_pairing_cancels_the_network():
    source = random.Random(2)

    def draw_pair():
        network = source.lognormvariate(0, 0.5)
        return 0.8 * network * source.uniform(0.9, 1.1), network

    ratios = [estimate_ratio(draw_pair() for _ in range(8)) for _ in range(1000)]
    assert 910 <= sum(each.low <= 0.8 <= each.high for each in ratios) <= 975
    assert max(each.high / each.low for each in ratios) < 1.3


def test_a_ratio_takes_whole_pairs_and_has_its_inverse():
    pairs = [(1, 2), (4, 5), (None, 100), (7, None), (3, 9)]
    ratio, inverse = estimate_ratio(pairs), estimate_ratio(pair[::-1] for pair in pairs)
    assert (ratio.used, ratio.runs, ratio.mean) == (3, 5, 0.5)
    assert (inverse.low, inverse.high) == pytest.approx((1 / ratio.high, 1 / ratio.low))
    assert estimate_ratio([(1, 0), (2, 0)]).used == estimate_ratio([(-1, 2)]).used == 0
    assert estimate_ratio([(0, 1), (0, 2)]).list_numbers() == [0, None, None]


def test_censored_runs_make_bounds():
    mean = estimate_mean([10, 20, AtLeast(30), AtLeast(30), None])
    assert (mean.used, mean.outlived, mean.mean, mean.kind) == (4, 2, 22.5, Kind.LOWER_BOUND)
    assert 0 < mean.low < 22.5 and math.isnan(mean.high)
    assert estimate_mean([AtLeast(30)] * 3).list_numbers() == [30, None, None]
    longer, shorter = [AtLeast(30), 20], [10, 15]
    assert [(each.kind, each.list_numbers()[0]) for each in map(estimate_ratio, (
        zip(longer, shorter), zip(shorter, longer), zip(longer, longer[::-1])))] == [
        (Kind.LOWER_BOUND, 2), (Kind.UPPER_BOUND, 0.5), (Kind.UNKNOWN, None)]


def test_survival_by_hand():
    """Of five runs one dies at 2. At 3 one of four dies and one ends. At 5 one of two dies."""
    steps = estimate_survival([3, AtLeast(3), 2, AtLeast(8), 5, None])
    assert [(time, round(each.mean, 9), each.outlived) for time, each in steps] == [
        (0, 1, 0), (2, 0.8, 0), (3, 0.6, 1), (5, 0.3, 1), (8, 0.3, 2)]
    assert (steps[1][1].low, steps[1][1].high) == pytest.approx((0.2038, 0.9692), abs=1e-4)
