"""The BLP in SciPy, vectorised and with analytic gradients. Tables hold m1, s1, ..., y."""

import numpy as np
from scipy import optimize, special

from harness import Array


def fit_blp(table: Array) -> float:
    """The mean log score at the optimum that SLSQP finds."""
    n, k = table.shape[0], table.shape[1] // 2
    stddevs = table[:, 1:-1:2]
    z = (table[:, -1:] - table[:, 0:-1:2]) / stddevs
    densities = np.exp(-0.5 * z * z) / (stddevs * np.sqrt(2 * np.pi))
    cdfs = special.ndtr(z)

    def loss(x: Array) -> tuple[float, Array]:
        weights, alpha, beta = x[:k], x[k], x[k + 1]
        density = densities @ weights
        below = np.clip(cdfs @ weights, 1e-300, 1 - 1e-16)
        above = 1 - below
        log_below, log_above = np.log(below).mean(), np.log(above).mean()
        score = (np.log(density).mean() + (alpha - 1) * log_below + (beta - 1) * log_above
                 - special.betaln(alpha, beta))
        by_weight = (1 / density) @ densities + ((alpha - 1) / below - (beta - 1) / above) @ cdfs
        by_shape = [log_below, log_above] - special.digamma(x[k:]) + special.digamma(alpha + beta)
        return -score, -np.concatenate([by_weight / n, by_shape])

    is_weight = np.r_[np.ones(k), 0, 0]
    result = optimize.minimize(
        loss, np.r_[np.full(k, 1 / k), 1, 1], jac=True, method="SLSQP",
        bounds=[(0, 1)] * k + [(1e-3, None)] * 2,
        constraints={"type": "eq", "fun": lambda x: is_weight @ x - 1, "jac": lambda x: is_weight},
        options={"ftol": 1e-10, "maxiter": 500})
    return float(-result.fun)


def blp_quantiles(table: Array, weights: Array, alpha: float, beta: float, levels: Array) -> Array:
    """Bisection to 1e-9, in blocks that fit the cache. The transform is inverted only once."""
    inner = special.betaincinv(alpha, beta, levels)
    scores = special.ndtri(inner)[:, None]
    blocks = []
    for block in np.array_split(table, max(1, len(table) // 200)):
        means, stddevs = block[:, None, 0:-1:2], block[:, None, 1:-1:2]
        inverses = 1 / stddevs
        ends = means + stddevs * scores
        low = ends.min(axis=2)
        width = ends.max(axis=2) - low
        for _ in range(int(np.ceil(np.log2(width.max() / 2e-9)))):
            width /= 2
            middle = low + width
            short = special.ndtr((middle[:, :, None] - means) * inverses) @ weights < inner
            low = np.where(short, middle, low)
        blocks.append(low + width / 2)
    return np.concatenate(blocks)
