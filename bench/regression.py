"""EMOS on the large table, and the log pool of classes."""

import numpy as np
from scipy import optimize

from harness import Array, Server, race, require_agreement, scaled
from normals import K, ROWS, scan
from report import Lines, ratio, result

HEADING = "## EMOS and the log pool"

MEANS = [f"m{i}" for i in range(1, K + 1)]
PREDICTORS = f"ARRAY[{', '.join(MEANS)}], ARRAY[s1]"


def scipy_emos(table: Array, tuned: bool) -> float:
    """The mean log score that L-BFGS reaches. If tuned, it starts from least squares, on
    standardized predictors; otherwise from the outcome's mean and standard deviation."""
    y, columns = table[:, -1], table[:, :-1]
    if tuned:
        columns = (columns - columns.mean(axis=0)) / columns.std(axis=0)
    location = np.asfortranarray(np.c_[np.ones(len(y)), columns[:, :K]])
    scale = np.asfortranarray(np.c_[np.ones(len(y)), columns[:, K:]])

    def loss(x: Array) -> tuple[float, Array]:
        log_scale = scale @ x[K + 1:]
        rate = np.exp(-log_scale)
        z = (y - location @ x[:K + 1]) * rate
        gradient = np.r_[-(z * rate) @ location, (1 - z * z) @ scale] / len(y)
        return float(z @ z / 2 + log_scale.sum()) / len(y), gradient

    slopes = (np.linalg.solve(location.T @ location, location.T @ y) if tuned
              else np.r_[y.mean(), np.zeros(K)])
    start = np.r_[slopes, np.log((y - location @ slopes).std()), 0]
    found = optimize.minimize(loss, start, jac=True, method="L-BFGS-B",
                              options={"ftol": 1e-13, "gtol": 1e-8})
    return float(-found.fun - np.log(2 * np.pi) / 2)


def emos_query(options: str = "{}", y: str = "y") -> str:
    return (f"SELECT (pool_summary(emos_fit({PREDICTORS}, {y}, '{options}'))).log_score "
            "FROM large")


def emos(server: Server) -> Lines:
    base = scan(server)
    table = server.export(f"SELECT {', '.join(MEANS)}, s1, y FROM large", K + 2)
    require_agreement("L-BFGS", server.value(emos_query()),
                      [scipy_emos(table, False), scipy_emos(table, True)], 1e-9)
    rain = "greatest(y, 0)"
    one_scan, normal, censored, by_crps, theirs, tuned = race(
        base, server.task(emos_query()),
        server.task(emos_query('{"family": "logistic", "censored": 0}', rain)),
        server.task(emos_query('{"score": "crps", "censored": 0}', rain)),
        lambda: scipy_emos(table, False), lambda: scipy_emos(table, True))
    yield ratio(f"`emos_fit` on {ROWS:,} rows with {K} and 1 predictors", normal, one_scan, "scans")
    yield ratio("A censored logistic", censored, one_scan, "scans")
    yield ratio("A censored normal, by the CRPS", by_crps, one_scan, "scans")
    yield ratio("The first against SciPy's L-BFGS, with its data in memory", theirs, normal,
                "times faster")
    yield ratio("The same, standardized and started from least squares", tuned, normal,
                "times faster")

    fresh = Server()
    idle = fresh.peak_private_bytes("SELECT dist_point(0), pg_sleep(0.1)")
    used = fresh.peak_private_bytes(emos_query()) - idle
    yield result("Its memory", used / ROWS, "bytes a row", f"{used / 1e6:.0f} MB")


def log_pool(server: Server) -> Lines:
    rows = scaled(100_000)
    if not server.has("classifiers"):
        server.run("SELECT setseed(0.25)")
        server.run(f"""
            CREATE UNLOGGED TABLE classifiers AS
            SELECT 1 + i % 5 AS y, array_agg(d) AS components
            FROM (SELECT i, dist_categorical_agg(class, exp(gauss() + (class = 1 + i % 5)::int)) d
                  FROM generate_series(1, {rows}) AS i, generate_series(1, {K}) AS member,
                       generate_series(1, 5) AS class GROUP BY i, member) AS each
            GROUP BY i""")
    ours, linear = race(*(server.task(f"SELECT {method}_fit(components, y) FROM classifiers")
                          for method in ("log_pool", "tlp")), rounds=3)
    yield ratio(f"`log_pool_fit` on {rows:,} rows of {K} classifiers and 5 classes, against "
                "`tlp_fit`", ours, linear, "times as long")


WORKLOADS = [emos, log_pool]
