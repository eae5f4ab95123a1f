"""The CRPS and 23 quantiles of a TLP against scripts that start with their data in memory."""

from typing import Callable

import numpy as np
from scipy import special

import numpy_peer
from harness import LEVELS, LEVELS_SQL, Array, Server, race, require_close, scaled
from pools import QUESTIONS, Job, Pools
from report import Lines, cost_ratio

HEADING = "## Linear pools beside NumPy and Numba"


def outcomes(server: Server, table: Pools) -> Array:
    return server.export(f"SELECT y FROM {table.name} ORDER BY i", 1).ravel()


def against(server: Server, table: Pools, what: str, **peers: Callable[[], Array]) -> Lines:
    for question, peer in peers.items():
        job = Job(server, table, question, "TLP")
        work = f"`{question}` of {what}"
        require_close(work, np.ravel(np.array(job.answers(table.rows))), peer().ravel(),
                      QUESTIONS[question].tolerance)
        ours, theirs = race(job.task(table.rows), peer, patience=2)
        yield cost_ratio(f"{work} (pool reads them {table.storage(server)})", theirs / table.rows,
                         ours / table.rows, "times as fast")


def numba(server: Server) -> Lines:
    import numba_peer  # Here, so that other workloads do not wait for Numba to load.

    levels = np.array(LEVELS)
    scores = special.ndtri(levels)
    for members, in_line in (8, False), (8, True), (32, False):
        table = Pools("quantiles", members, draws=0, rows=scaled(4000 // members), in_line=in_line)
        table.need(server)
        y = outcomes(server, table)
        values = server.export(
            f"SELECT q FROM {table.name}, unnest(components) WITH ORDINALITY AS c (d, member), "
            f"unnest(quantiles(d, {LEVELS_SQL})) AS q ORDER BY i, member, q",
            1).reshape(table.rows, members, -1)
        yield from against(server, table, f"{members} quantile forecasts against Numba",
                           crps=lambda: numba_peer.crps(values, scores, y),
                           quantiles=lambda: numba_peer.quantiles(values, scores, levels))


def against_numpy(server: Server, table: Pools) -> Lines:
    table.need(server)
    y, levels = outcomes(server, table), np.array(LEVELS)
    draws = server.export(
        f"SELECT x FROM {table.name}_members, unnest(draws) WITH ORDINALITY AS d (x, position) "
        "ORDER BY i, member, position", 1).reshape(table.rows, -1)
    yield from against(server, table, f"{table.members} × {table.draws} draws against NumPy",
                       crps=lambda: numpy_peer.crps(draws, y),
                       quantiles=lambda: numpy_peer.quantiles(draws, levels))


def numpy(server: Server) -> Lines:
    for in_line in False, True:
        yield from against_numpy(server, Pools("sample", rows=scaled(2000), in_line=in_line))


WORKLOADS = [numba, numpy]
