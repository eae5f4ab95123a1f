"""Equal-weight linear pools of quantile forecasts, compiled by Numba.

`values` holds quantiles by case, member and level, and `scores` the levels' normal quantiles.
Between its knots a member's CDF is a straight line on normal probability paper.
"""

import math
from typing import Callable, TypeVar, cast

import numba
import numpy as np

from harness import Array

Function = TypeVar("Function", bound=Callable[..., object])

NODES = (0.5 - math.sqrt(0.15), 0.5, 0.5 + math.sqrt(0.15))
WEIGHTS = (5 / 18, 8 / 18, 5 / 18)
REACH = 4.5  # Beyond this score the square of a tail is negligible.
WIDEST_PANEL = 0.5  # In scores of the steepest member.


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(fastmath=True, error_model="numpy")(function))


@compiled
def normal_cdf(z: float) -> float:
    return 0.5 * math.erfc(-z * math.sqrt(0.5))


@compiled
def slopes_of(knots: Array, scores: Array) -> Array:
    return (scores[1:] - scores[:-1]) / (knots[:, 1:] - knots[:, :-1])


@compiled
def one_crps(knots: Array, scores: Array, y: float) -> float:
    """Three Gauss nodes a panel between the merged knots. Wide ones, in the tails, are split."""
    k, last = knots.shape[0], knots.shape[1] - 2
    slopes = slopes_of(knots, scores)
    low = (knots[:, 0] - (REACH + scores[0]) / slopes[:, 0]).min()
    high = (knots[:, -1] + (REACH - scores[-1]) / slopes[:, -1]).max()
    edges = np.sort(np.concatenate((knots[:, 1:-1].flatten(), np.array([low, y, high]))))
    segments = np.zeros(k, np.int64)
    total = 0.0
    for e in range(len(edges) - 1):
        start, end = edges[e], edges[e + 1]
        steepest = 0.0
        for m in range(k):
            while segments[m] < last and knots[m, segments[m] + 1] <= start:
                segments[m] += 1
            steepest = max(steepest, slopes[m, segments[m]])
        panels = 1 + int((end - start) * steepest / WIDEST_PANEL)
        width = (end - start) / panels
        step = 1.0 if start >= y else 0.0
        for panel in range(panels):
            for node in range(3):
                x = start + (panel + NODES[node]) * width
                cdf = 0.0
                for m in range(k):
                    s = segments[m]
                    cdf += normal_cdf(scores[s] + (x - knots[m, s]) * slopes[m, s])
                total += width * WEIGHTS[node] * (cdf / k - step) ** 2
    return total


@compiled
def crps(values: Array, scores: Array, y: Array) -> Array:
    answers = np.empty(len(y))
    for i in range(len(y)):
        answers[i] = one_crps(values[i], scores, y[i])
    return answers


@compiled
def solve(knots: Array, slopes: Array, scores: Array, level: float, j: int) -> float:
    """Newton's method inside the members' quantiles at level j, bisecting when it falters."""
    k, last = knots.shape[0], knots.shape[1] - 2
    low, high, x = knots[:, j].min(), knots[:, j].max(), knots[:, j].mean()
    step = high - low
    while abs(step) > 1e-9 * max(1.0, abs(x)):
        excess, density = -level * k, 0.0
        for m in range(k):
            s = min(j, last)
            while s > 0 and x < knots[m, s]:
                s -= 1
            while s < last and x >= knots[m, s + 1]:
                s += 1
            z = scores[s] + (x - knots[m, s]) * slopes[m, s]
            excess += normal_cdf(z)
            density += math.exp(-0.5 * z * z) * slopes[m, s]
        low, high = (x, high) if excess < 0 else (low, x)
        newton = -excess * math.sqrt(2 * math.pi) / max(density, 1e-300)
        sound = low <= x + newton <= high and abs(newton) <= 0.5 * abs(step)
        step = newton if sound else 0.5 * (low + high) - x
        x += step
    return float(x)


@compiled
def quantiles(values: Array, scores: Array, levels: Array) -> Array:
    """At the members' own levels."""
    answers = np.empty((len(values), len(levels)))
    for i in range(len(values)):
        slopes = slopes_of(values[i], scores)
        for j in range(len(levels)):
            answers[i, j] = solve(values[i], slopes, scores, levels[j], j)
    return answers
