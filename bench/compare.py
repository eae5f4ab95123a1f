"""`pool_compare` beside release 1.0. A side that takes many seconds runs only once."""

from harness import (INTEGRAL_TOLERANCE, Server, race_query, release_server, require_close,
                     scaled)
from hub import need_hub
from pools import DAILY_CASES, Pools
from report import Lines, Row, ratio

HEADING = """## Comparing pools

Each release is timed on all its candidates."""

HUB_TASKS = 954
CHECKED_TASKS = 60
PATIENCE = 6

# A pool that admits newcomers is another forecast than 1.0's, unless nothing is fitted.
CANDIDATES = """
SELECT method || CASE WHEN method = 'tlp' AND options -> 'weights' NOT IN ('"skill"', '"hedged"')
                      THEN options - 'unseen' ELSE options END,
       n, log_score, crps, pit_variance
FROM unnest((SELECT pool_compare({arguments}) FROM {source}))
"""

FIRST_TEAMS = """
ARRAY(SELECT d FROM unnest({column}) AS d
      WHERE dist_name(d) IN (SELECT dist_name(unnest(given)) FROM hub WHERE i = 1))
"""


def against_release(server: Server, release: Server, what: str, arguments: str, source: str,
                    has_newcomers: bool = False) -> Row:
    """Without newcomers, each of 1.0's candidates must be among ours, and agree."""
    (new, old), answers = race_query(CANDIDATES.format(arguments=arguments, source=source),
                                     server, release, patience=PATIENCE)
    ours, theirs = ({row[0]: row[1:] for row in rows} for rows in answers)
    shared = sorted(ours.keys() & theirs.keys())
    if len(shared) < len(theirs) and not has_newcomers:
        raise SystemExit(f"pool_compare on {what}: some of 1.0's candidates are missing")
    require_close(f"pool_compare on {what}", [ours[key] for key in shared],
                  [theirs[key] for key in shared], INTEGRAL_TOLERANCE)
    return ratio(f"`pool_compare` on {what}: {len(ours)} candidates against 1.0's {len(theirs)}",
                 old, new, "times as fast")


def on_hub(server: Server, column: str, form: str) -> Lines:
    release = release_server()
    need_hub(server)
    need_hub(release)

    # The season has newcomers, so the fitted candidates are checked on a part that has none.
    against_release(server, release, f"the hub's first teams, {form}",
                    f"{FIRST_TEAMS.format(column=column)}, y, issued, known",
                    f"hub WHERE i <= {CHECKED_TASKS}")

    source = f"hub WHERE i <= {scaled(HUB_TASKS)}"
    tasks = server.value(f"SELECT count(*) FROM {source}")
    yield against_release(server, release, f"a hub's {tasks} tasks, {form}",
                          f"{column}, y, issued, known", source, has_newcomers=True)


def compare_hub(server: Server) -> Lines:
    return on_hub(server, "given", "as given")


def compare_hub_rounded(server: Server) -> Lines:
    return on_hub(server, "rounded", "censored at 0 and rounded")


def compare_pairs(server: Server) -> Lines:
    release = release_server()
    for shape in "normal", "student_t":
        table = Pools(shape, members=2, draws=0, rows=scaled(11_500))
        table.need(server)
        table.need(release)
        yield against_release(server, release, f"{table.rows:,} rows of two components ({shape})",
                              DAILY_CASES, table.name)


WORKLOADS = [compare_hub, compare_hub_rounded, compare_pairs]
