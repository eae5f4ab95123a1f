"""Equal-weight linear pools of draws, by sorting. Each row holds all the draws of one case."""

import numpy as np

from harness import Array


def crps(draws: Array, y: Array) -> Array:
    n = draws.shape[1]
    errors = draws - y[:, None]
    errors.sort(axis=1)
    spread = errors @ ((2 * np.arange(n) + 1 - n) / n ** 2)
    return np.asarray(np.abs(errors, out=errors).mean(axis=1) - spread)


def quantiles(draws: Array, levels: Array) -> Array:
    """The least draw at which the CDF reaches each level, to within rounding."""
    ranks = np.ceil(levels * draws.shape[1] - 1e-9).astype(int) - 1
    return np.asarray(np.sort(draws, axis=1)[:, ranks])
