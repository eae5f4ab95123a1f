"""`pool_compare` beside release 1.0. A side that takes many seconds runs only once."""

from harness import (INTEGRAL_TOLERANCE, Server, race_query, release_server, require_close,
                     scaled)
from hub import need_hub
from pools import DAILY_CASES, Pools
from report import Lines, Row, ratio

HUB_TASKS = 954
PATIENCE = 6


def against_release(server: Server, release: Server, what: str, arguments: str, source: str) -> Row:
    (new, old), (ours, theirs) = race_query(
        "SELECT n, log_score, crps, pit_variance "
        f"FROM unnest((SELECT pool_compare({arguments}) FROM {source})) ORDER BY method, options",
        server, release, patience=PATIENCE)
    require_close(f"pool_compare on {what}", ours, theirs, INTEGRAL_TOLERANCE)
    return ratio(f"`pool_compare` on {what}, against 1.0", old, new, "times as fast")


def on_hub(server: Server, column: str, form: str) -> Lines:
    release = release_server()
    need_hub(server)
    need_hub(release)
    source = f"hub WHERE i <= {scaled(HUB_TASKS)}"
    tasks = server.value(f"SELECT count(*) FROM {source}")
    yield against_release(server, release, f"a hub's {tasks} tasks, {form}",
                          f"{column}, y, issued, known", source)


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
