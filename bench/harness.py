"""The servers, the clock and the checks that answers agree."""

import math
import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable

import numpy as np
import psycopg
from numpy.typing import NDArray

Array = NDArray[np.float64]
Task = Callable[[], object]

LEVELS = [0.01, 0.025] + [i / 20 for i in range(1, 20)] + [0.975, 0.99]
LEVELS_SQL = f"ARRAY{LEVELS}::float8[]"

INTEGRAL_TOLERANCE = 1e-7
QUANTILE_TOLERANCE = 1e-9


class Skipped(Exception):
    """The rest of a workload cannot run here, for the reason given."""


def scaled(rows: int) -> int:
    return max(10, round(rows * float(os.environ.get("BENCH_SCALE", 1))))


def race(*tasks: Task, rounds: int = 5, patience: float = math.inf) -> list[float]:
    """The best time of each task. They take turns, so a slow spell hits them all.

    A task that has used up its `patience`, in seconds, sits out the remaining rounds.
    """
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(rounds):
        for task, taken in zip(tasks, times):
            if sum(taken) < patience:
                start = time.perf_counter()
                task()
                taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def require_close(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    """Relative above 1 and absolute below. Infinities and NULLs must match."""
    a, b = np.array(ours, dtype=float), np.array(theirs, dtype=float)
    if a.shape != b.shape or not np.isfinite(b).any():
        raise SystemExit(f"{what}: answers are missing, so the times mean nothing")
    differ = (a != b) & ~(np.isnan(a) & np.isnan(b))
    if differ.any():
        scale = np.maximum(1, np.abs(b[differ]))
        require_agreement(what, a[differ] / scale, b[differ] / scale, tolerance)


def require_agreement(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    gap = float(np.max(np.abs(np.subtract(ours, theirs))))
    if not gap <= tolerance:
        raise SystemExit(f"{what}: the answers differ by {gap:g}, so the times mean nothing")


class Server:
    """One session with the server at a socket folder: by default, that of this build."""

    def __init__(self, host: str = "") -> None:
        self.host = host or os.environ["PGHOST"]
        self.connection = psycopg.connect(host=self.host, autocommit=True, prepare_threshold=None)

    def run(self, query: str) -> None:
        self.connection.execute(query)

    def rows(self, query: str) -> list[Any]:
        return list(self.connection.execute(query))

    def value(self, query: str) -> Any:
        return self.rows(query)[0][0]

    def task(self, query: str) -> Task:
        return lambda: self.run(query)

    def has(self, table: str) -> bool:
        return self.value(f"SELECT to_regclass('{table}')") is not None

    def need_table(self, name: str, rows: int, components: int, extra: str = "") -> None:
        if not self.has(name):
            self.run(f"CALL make_forecasts('{name}', {rows}, {components}, '{extra}')")
            self.run(f"VACUUM (FREEZE, ANALYZE) {name}")

    def export(self, query: str, columns: int) -> Array:
        """The float8 columns of a query. psql takes binary COPY far faster than Python does."""
        command = ["psql", "-h", self.host, "-Xqc", f"COPY ({query}) TO STDOUT (FORMAT binary)"]
        return parse_binary_copy(subprocess.check_output(command), columns)

    def peak_private_bytes(self, query: str) -> int:
        """The most private memory that the session's process holds while it runs the query."""
        status = f"/proc/{self.value('SELECT pg_backend_pid()')}/status"
        peak = 0
        with ThreadPoolExecutor() as threads:
            work = threads.submit(self.run, query)
            while not work.done():
                with open(status) as lines:
                    line = next(line for line in lines if line.startswith("RssAnon"))
                peak = max(peak, int(line.split()[1]) * 1024)
                time.sleep(0.002)
            work.result()
        return peak


def release_server() -> Server:
    """A session with the server that has release 1.0."""
    if obstacle := os.environ["BENCH_RELEASE_OBSTACLE"]:
        raise Skipped(f"it needs release 1.0, and {obstacle}")
    return Server(os.environ["BENCH_RELEASE_HOST"])


def race_query(query: str, *servers: Server, rounds: int = 3,
               patience: float = math.inf) -> tuple[list[float], list[list[Any]]]:
    """The best time of the query on each server, and its rows there."""
    answers: dict[Server, list[Any]] = {}

    def task(server: Server) -> Task:
        return lambda: answers.update({server: server.rows(query)})

    times = race(*map(task, servers), rounds=rounds, patience=patience)
    return times, [answers[server] for server in servers]


def parse_binary_copy(data: bytes, columns: int) -> Array:
    field = np.dtype([("length", ">i4"), ("value", ">f8")])
    record = np.dtype([("count", ">i2"), ("fields", field, (columns,))])
    header, trailer = 19, 2
    count = (len(data) - header - trailer) // record.itemsize
    records = np.frombuffer(data, record, count, header)
    return np.asarray(records["fields"]["value"], dtype=np.float64)
