"""Stored pools of each shape, what is asked of them, and the time that one pool takes."""

import math
from dataclasses import dataclass

from harness import INTEGRAL_TOLERANCE, LEVELS_SQL, QUANTILE_TOLERANCE, Server, Task, race, scaled

TURN_SECONDS = 0.05
FEWEST_ROWS = 5

# The arguments of pool_compare for a table of pools.
DAILY_CASES = "components, y, date '2000-01-01' + i, date '2000-01-02' + i"

POOLS = {
    "TLP": "tlp(components)",
    "BLP": "blp(components, NULL, 1.5, 1.4)",
    "SLP": "slp(components, NULL, 0.8)",
    "probit GLP": "glp(components, NULL, 'probit')",
    "logit GLP": "glp(components, NULL, 'logit')",
}


@dataclass
class Question:
    """An aggregate to time, and a query for the answers to check. {d} stands for the pool."""

    timed: str
    answers: str
    tolerance: float


def for_each_row(call: str, tolerance: float) -> Question:
    return Question(f"count({call})", f"SELECT {call} FROM {{source}} ORDER BY i", tolerance)


QUESTIONS = {
    "crps": for_each_row("crps({d}, y)", INTEGRAL_TOLERANCE),
    "wis": for_each_row(f"wis({{d}}, y, {LEVELS_SQL})", QUANTILE_TOLERANCE),
    "quantile": for_each_row("quantile({d}, 0.9)", QUANTILE_TOLERANCE),
    "quantiles": for_each_row(f"quantiles({{d}}, {LEVELS_SQL})", QUANTILE_TOLERANCE),
    "pool_evaluate": Question(
        "pool_evaluate({d}, y)",
        "SELECT (e).log_score, (e).crps, (e).pit_mean, (e).pit_variance, (e).rmv "
        "FROM (SELECT pool_evaluate({d}, y) AS e FROM {source}) AS t", INTEGRAL_TOLERANCE),
}


@dataclass
class Pools:
    """A table of pools."""

    shape: str
    members: int = 8
    draws: int = 50
    rows: int = scaled(200)
    in_line: bool = False

    @property
    def name(self) -> str:
        return f"{self.shape}_{self.members}_{self.draws}_{self.rows}_{self.in_line:d}"

    def need(self, server: Server) -> None:
        if not server.has(self.name):
            server.run(f"CALL make_pools('{self.name}', '{self.shape}', {self.rows}, "
                       f"{self.members}, {self.draws}, {LEVELS_SQL}, {self.in_line})")
            server.run(f"VACUUM (FREEZE, ANALYZE) {self.name}")

    def storage(self, server: Server) -> str:
        outside = server.value("SELECT pg_relation_size(reltoastrelid) > 0 FROM pg_class "
                               f"WHERE oid = '{self.name}'::regclass")
        return "out of line" if outside else "in line"


@dataclass
class Job:
    """One question about one kind of pool, on the first rows of a table."""

    server: Server
    table: Pools
    question: str
    pool: str

    def answers(self, rows: int) -> list[object]:
        return self.server.rows(QUESTIONS[self.question].answers.format(
            d=POOLS[self.pool], source=f"{self.table.name} WHERE i <= {rows}"))

    def task(self, rows: int, passes: int = 1) -> Task:
        """Each pass reads the components anew. Compiling would swamp so short a query."""
        call = QUESTIONS[self.question].timed.format(d=POOLS[self.pool])
        self.server.run("SET jit = off")
        return self.server.task(
            f"SELECT count((SELECT {call} FROM {self.table.name} WHERE i <= {rows} AND pass > 0)) "
            f"FROM generate_series(1, {passes}) AS pass")

    def rows_in_a_turn(self) -> int:
        seconds, = race(self.task(FEWEST_ROWS), rounds=2, patience=TURN_SECONDS)
        return min(self.table.rows, FEWEST_ROWS * math.ceil(TURN_SECONDS / seconds))


def costs(rows: int, *jobs: Job) -> list[float]:
    """Seconds a pool. All get the same rows, and the faster go over them often to fill a turn."""
    passes = [max(1, round(TURN_SECONDS / seconds))
              for seconds in race(*(job.task(rows) for job in jobs), rounds=1)]
    times = race(*(job.task(rows, n) for job, n in zip(jobs, passes)), rounds=3)
    return [seconds / (rows * n) for seconds, n in zip(times, passes)]
