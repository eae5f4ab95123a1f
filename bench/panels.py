"""Weights by track record, and fits to a panel in which most names are absent from each row."""

from harness import (INTEGRAL_TOLERANCE, Server, race, race_query, release_server,
                     require_agreement, require_close, scaled)
from pools import Pools
from report import Lines, ratio, result

HEADING = "## Skill weights and wide panels"

SKILL = """tlp_fit(components, y, '{"weights": "skill"}')"""
EQUAL = """tlp_fit(components, y, '{"weights": "equal"}')"""

ROWS, PRESENT, NAMES = 200, 35, 435

# As in a long survey: the oldest members leave as new ones join, and each has its own accuracy.
WIDE_PANEL = f"""
CREATE UNLOGGED TABLE wide_panel AS
WITH cases AS (SELECT i, gauss() AS signal, gauss() AS luck,
                      i * {NAMES - PRESENT} / {ROWS - 1} AS oldest
               FROM generate_series(0, {ROWS - 1}) AS i),
     members AS (SELECT member, 0.3 + random() AS error
                 FROM generate_series(1, {NAMES}) AS member),
     beliefs AS (SELECT i, member, signal + luck AS y, signal + error * gauss() AS centre
                 FROM cases JOIN members ON member BETWEEN oldest + 1 AND oldest + {PRESENT}
                 ORDER BY i, member)
SELECT i, y, array_agg(dist_named('m' || member, dist_normal(centre, 1))) AS components
FROM beliefs GROUP BY i, y ORDER BY i
"""


def skill_weights(server: Server) -> Lines:
    server.run("SET jit = off")
    for shape, draws in ("normal", 0), ("quantiles", 0), ("sample", 50):
        table = Pools(shape, draws=draws, rows=scaled(10_000))
        table.need(server)
        skill, scores, equal = race(
            server.task(f"SELECT {SKILL} FROM {table.name}"),
            server.task("SELECT sum(crps(d, y)) "
                        f"FROM (SELECT unnest(components) AS d, y FROM {table.name}) AS each"),
            server.task(f"SELECT {EQUAL} FROM {table.name}"))
        yield ratio(f"`tlp_fit` with skill weights on {table.rows:,} rows ({shape}), against "
                    "`crps` of each component plus an equal-weight fit",
                    skill, scores + equal, "times as long")


def need_wide_panel(server: Server) -> None:
    if not server.has("wide_panel"):
        server.run("SELECT setseed(0.75)")
        server.run(WIDE_PANEL)
        server.run("VACUUM (FREEZE, ANALYZE) wide_panel")


def wide_panel(server: Server) -> Lines:
    panel = f"{ROWS} rows that each hold {PRESENT} of {NAMES} names"
    need_wide_panel(server)
    seconds, = race(server.task(f"SELECT {SKILL} FROM wide_panel"))
    yield result(f"`tlp_fit` with skill weights on {panel}", seconds * 1e3, "ms", "")

    release = release_server()
    need_wide_panel(release)
    scores = "SELECT log_score(tlp(components), y) FROM wide_panel ORDER BY i"
    require_close("the wide panel", server.rows(scores), release.rows(scores), INTEGRAL_TOLERANCE)
    for method in "tlp", "blp":
        (new, old), (ours, theirs) = race_query(
            f"SELECT (pool_summary({method}_fit(components, y))).log_score FROM wide_panel",
            server, release, patience=6)
        # With absent components there are several maxima, and a higher one is as good.
        require_agreement(f"{method}_fit on the wide panel", min(ours[0][0], theirs[0][0]),
                          theirs[0][0], 1e-6)
        yield ratio(f"`{method}_fit` on those rows, against 1.0", old, new, "times as fast")


WORKLOADS = [skill_weights, wide_panel]
