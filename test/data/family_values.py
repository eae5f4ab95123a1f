#!/usr/bin/python3
"""Writes family_values.tsv: what mpmath finds for random forecasts of the parametric families.

    test/data/family_values.py [SEED [FORECASTS_PER_FAMILY]] > test/data/family_values.tsv

A row holds a forecast, a point x, ln P(Y <= x), ln P(Y > x) and the log score at x.
"""
import math
import random
import sys

import mpmath as mp

mp.mp.dps = 60
HALF = mp.mpf(0.5)


def log_concave_tails(log_density, u, mode, width):
    """Integrates away from the mode, where mpmath's own series would not converge."""
    side = 1 if u > mode else -1
    top = log_density(u)
    step = width / (1 + abs(mp.diff(log_density, u)) * width)
    cuts = [0, 1]
    while log_density(u + side * step * cuts[-1]) > top - 60:
        cuts.append(3 * cuts[-1])
    with mp.workdps(20):
        def scaled(t):
            with mp.workdps(60):
                return mp.exp(log_density(u + side * step * t) - top)
        area = mp.quad(scaled, cuts, method="gauss-legendre")
    tail = area * step * mp.exp(top)
    return (1 - tail, tail) if side > 0 else (tail, 1 - tail)


def gamma_tails(z, a):
    if a < 50:
        return mp.gammainc(a, 0, z, regularized=True), mp.gammainc(a, z, mp.inf, regularized=True)
    norm = mp.loggamma(a)
    return log_concave_tails(lambda u: a * u - mp.exp(u) - norm, mp.log(z), mp.log(a), a ** -HALF)


def beta_tails(odds, a, b):
    """At x = odds / (1 + odds)."""
    norm = log_beta(a, b)
    return log_concave_tails(lambda u: a * u - (a + b) * mp.log1p(mp.exp(u)) - norm,
                             mp.log(odds), mp.log(a / b), min(1, mp.sqrt(1 / a + 1 / b)))


def log_beta(a, b):
    return mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)


def hazard_tails(t):
    return -mp.expm1(-t), mp.exp(-t)


# Each family gives P(Y <= x), P(Y > x) and the density or mass.

def normal(x, mean, stddev):
    z = (x - mean) / stddev
    return mp.ncdf(z), mp.ncdf(-z), mp.npdf(z) / stddev


def student_t(x, location, scale, df):
    t = (x - location) / scale
    tail = beta_tails(df / t ** 2, df / 2, HALF)[0] / 2
    density = mp.exp(-(df + 1) / 2 * mp.log1p(t * t / df) - log_beta(df / 2, HALF)) / mp.sqrt(df)
    return (*((tail, 1 - tail) if t < 0 else (1 - tail, tail)), density / scale)


def logistic(x, location, scale):
    odds = mp.exp((x - location) / scale)
    return odds / (1 + odds), 1 / (1 + odds), odds / (1 + odds) ** 2 / scale


def laplace(x, location, scale):
    tail = mp.exp(-abs(x - location) / scale) / 2
    return (*((tail, 1 - tail) if x < location else (1 - tail, tail)), tail / scale)


def two_piece_normal(x, mode, left, right):
    scale = left if x < mode else right
    z = abs(x - mode) / scale
    tail = 2 * scale / (left + right) * mp.ncdf(-z)
    return (*((tail, 1 - tail) if x < mode else (1 - tail, tail)), 2 * mp.npdf(z) / (left + right))


def lognormal(x, meanlog, sdlog):
    below, above, density = normal(mp.log(x), meanlog, sdlog)
    return below, above, density / x


def gamma(x, shape, scale):
    z = x / scale
    return (*gamma_tails(z, shape), mp.exp(shape * mp.log(z) - z - mp.loggamma(shape)) / x)


def exponential(x, scale):
    return weibull(x, 1, scale)


def weibull(x, shape, scale):
    t = (x / scale) ** shape
    return (*hazard_tails(t), shape * t * mp.exp(-t) / x)


def beta(x, a, b):
    return (*beta_tails(x / (1 - x), a, b),
            mp.exp((a - 1) * mp.log(x) + (b - 1) * mp.log1p(-x) - log_beta(a, b)))


def reduced(x, location, scale, shape):
    z = (x - location) / scale
    return mp.log1p(shape * z) / shape if shape else z


def gev(x, location, scale, shape):
    t = mp.exp(-reduced(x, location, scale, shape))
    return (*reversed(hazard_tails(t)), t ** (1 + shape) * mp.exp(-t) / scale)


def gpd(x, location, scale, shape):
    h = reduced(x, location, scale, shape)
    return (*hazard_tails(h), mp.exp(-(1 + shape) * h) / scale)


def binomial(k, n, p):
    mass = mp.exp(k * mp.log(p) + (n - k) * mp.log1p(-p) - log_beta(k + 1, n - k + 1)) / (n + 1)
    return (*reversed(beta_tails(p / (1 - p), k + 1, n - k)), mass)


def poisson(k, mean):
    return (*reversed(gamma_tails(mean, k + 1)),
            mp.exp(k * mp.log(mean) - mean - mp.loggamma(k + 1)))


def negative_binomial(k, mean, size):
    log_mass = -size * mp.log1p(mean / size) - k * mp.log1p(size / mean) - log_beta(size, k + 1)
    return (*beta_tails(size / mean, size, k + 1), mp.exp(log_mass) / (size + k))


def between(least, most):
    """Log-uniform, with three digits."""
    return float(f"{math.exp(random.uniform(math.log(least), math.log(most))):.3g}")


def signed(least, most):
    return random.choice([-1, 1]) * between(least, most)


def shape(most=1e10):
    return random.choice([between(0.05, 50), between(1e-8, most)])


def scale():
    return random.choice([between(0.01, 100), between(1e-100, 1e100)])


def deviate():
    """In the body, in a tail, or so far out that the tail is no double."""
    return random.choice([random.gauss(0, 1), signed(2, 12), signed(12, 300)])


def located(*shapes, reach=1):
    unit = scale()
    location = unit * signed(0.01, 1000)
    return [location, unit, *shapes], lambda: location + unit * deviate() * between(1, reach)


def around(centre, relative_spread):
    return lambda: centre * math.exp(max(-200, min(200, deviate() * relative_spread)))


def extreme(positive):
    xi = random.choice([0, signed(1e-12, 1e-3), signed(0.01, 5), signed(0.01, 5)])
    (location, unit), _ = located()

    def point():
        h = (between(1e-6, 900) if positive
             else random.choice([random.uniform(-6, 6), between(1, 900)]))
        power = max(-8, min(200, xi * h))
        return location + unit * (math.expm1(power) / xi if xi else h)
    return [location, unit, xi], point


def counts(parameters, mean, variance, last=math.inf):
    spread = math.sqrt(variance)
    return parameters, lambda: min(last, max(0, round(mean + deviate() * (spread + 0.3))))


def draw_case(family):
    """Parameters, and a function that draws points of the support."""
    a, b, unit = shape(), shape(), scale()
    if family in (normal, logistic, laplace):
        return located()
    if family is student_t:
        return located(shape(1e15), reach=1e20 if random.random() < 0.3 else 1)
    if family is two_piece_normal:
        (mode, left), point = located()
        return [mode, left, left * between(1e-3, 1e3)], point
    if family is lognormal:
        meanlog, sdlog = signed(0.01, 100), between(1e-3, 30)
        return [meanlog, sdlog], around(math.exp(meanlog), sdlog)
    if family is gamma:
        return [a, unit], around(max(a, 1) * unit, min(1, a ** -0.5))
    if family is exponential:
        return [unit], around(unit, 1)
    if family is weibull:
        return [a, unit], around(unit, 0.3 / a)
    if family is beta:
        odds = around(a / b, min(3, math.sqrt(1 / a + 1 / b)))
        return [a, b], lambda: min(1 / (1 + 1 / odds()), 1 - 2 ** -53)
    if family in (gev, gpd):
        return extreme(family is gpd)
    mean = random.choice([between(0.01, 100), between(1e-20, 1e10)])
    if family is poisson:
        return counts([mean], mean, mean)
    if family is negative_binomial:
        size = shape(1e15)
        return counts([mean, size], mean, mean + mean * mean / size)
    n = math.ceil(max(1, shape()))
    p = random.choice([between(0.01, 0.99), between(1e-30, 0.5), 1 - between(1e-12, 0.5)])
    return counts([n, p], n * p, n * p * (1 - p), n - 1)


def main(seed=1, forecasts=12):
    random.seed(seed)
    for family in (normal, student_t, logistic, laplace, two_piece_normal, lognormal, gamma,
                   exponential, weibull, beta, gev, gpd, binomial, poisson, negative_binomial):
        for _ in range(forecasts):
            parameters, point = draw_case(family)
            text = f"{family.__name__}({','.join(map(repr, parameters))})"
            for x in sorted({float(point()) for _ in range(3)}):
                values = family(mp.mpf(x), *map(mp.mpf, parameters))
                print(text, repr(x), *(repr(float(mp.log(v))) for v in values), sep="\t")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
