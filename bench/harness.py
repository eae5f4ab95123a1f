"""The server, the clock and the rows of the report."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
import psycopg
from numpy.typing import NDArray

Array = NDArray[np.float64]
Task = Callable[[], object]


@dataclass
class Row:
    """One line of the report."""

    work: str
    figure: float
    unit: str
    detail: str

    def __str__(self) -> str:
        figure = f"{self.figure:.3g}" if self.figure < 1000 else f"{self.figure:.0f}"
        return f"| {self.work} | {figure} {self.unit} | {self.detail} |"


def race(*tasks: Task, rounds: int = 5) -> list[float]:
    """The best time of each task. They take turns, so a slow spell hits them all."""
    best = [float("inf")] * len(tasks)
    for _ in range(rounds):
        for i, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def ratio(work: str, over: float, under: float, unit: str) -> Row:
    return Row(work, over / under, unit, f"{over:.3g} s / {under:.3g} s")


def require_agreement(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    gap = float(np.max(np.abs(np.subtract(ours, theirs))))
    if not gap <= tolerance:
        raise SystemExit(f"{what}: the answers differ by {gap:g}, so the times mean nothing")


class Server:
    """One session with the server that the environment names."""

    def __init__(self) -> None:
        self.connection = psycopg.connect(autocommit=True, prepare_threshold=None)

    def run(self, query: str) -> None:
        self.connection.execute(query)

    def rows(self, query: str) -> list[Any]:
        return list(self.connection.execute(query))

    def value(self, query: str) -> Any:
        return self.rows(query)[0][0]

    def task(self, query: str) -> Task:
        return lambda: self.run(query)

    def need_table(self, name: str, rows: int, components: int, extra: str = "") -> None:
        if self.value(f"SELECT to_regclass('{name}')") is None:
            self.run(f"CALL make_forecasts('{name}', {rows}, {components}, '{extra}')")
            self.run(f"VACUUM (FREEZE, ANALYZE) {name}")

    def export(self, query: str, columns: int) -> Array:
        """The float8 columns of a query. psql takes binary COPY far faster than Python does."""
        command = ["psql", "-Xqc", f"COPY ({query}) TO STDOUT (FORMAT binary)"]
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


def parse_binary_copy(data: bytes, columns: int) -> Array:
    field = np.dtype([("length", ">i4"), ("value", ">f8")])
    record = np.dtype([("count", ">i2"), ("fields", field, (columns,))])
    header, trailer = 19, 2
    count = (len(data) - header - trailer) // record.itemsize
    records = np.frombuffer(data, record, count, header)
    return np.asarray(records["fields"]["value"], dtype=np.float64)
