"""Pools of eight components of each shape, beside release 1.0."""

import os
from statistics import geometric_mean

from harness import Server, release_server, require_close
from pools import QUESTIONS, Job, Pools, costs
from report import Lines, Row, number

HEADING = """## Scores of pools, by shape

Microseconds for one pool of eight, with the reading of its components, and in brackets how many
times as fast as release 1.0."""


def chosen_shapes(server: Server) -> list[str]:
    known = [row[0] for row in server.rows("SELECT shape FROM recipes ORDER BY position")]
    chosen = os.environ.get("BENCH_SHAPES", "").replace(",", " ").split()
    if not set(chosen) <= set(known):
        raise SystemExit(f"The shapes are {', '.join(known)}.")
    return chosen or known


def new_and_old(new: Job, old: Job) -> list[float]:
    rows = old.rows_in_a_turn()
    require_close(f"{new.question} of a {new.pool} of {new.table.shape}", new.answers(rows),
                  old.answers(rows), QUESTIONS[new.question].tolerance)
    return costs(rows, new, old)


def by_shape(server: Server, questions: list[str], pools: list[str]) -> Lines:
    release = release_server()
    columns = {f"`{question}`, {pool}": (question, pool)
               for question in questions for pool in pools}
    gains: dict[str, list[float]] = {heading: [] for heading in columns}
    shapes = chosen_shapes(server)
    for shape in shapes:
        table = Pools(shape)
        table.need(server)
        table.need(release)
        cells = {"Components": shape, "Stored": table.storage(server)}
        for heading, column in columns.items():
            new, old = new_and_old(Job(server, table, *column), Job(release, table, *column))
            cells[heading] = f"{number(new * 1e6)} ({number(old / new)}×)"
            if shape != "normal":
                gains[heading].append(old / new)
        yield Row(cells)
    if others := len(set(shapes) - {"normal"}):
        means = {heading: geometric_mean(column) for heading, column in gains.items()}
        yield Row({"Components": f"Geometric mean of the {others} other than normal", "Stored": ""}
                  | {heading: f"{number(mean)}×" for heading, mean in means.items()})
        yield f"Over all those cells: {number(geometric_mean(means.values()))}×."


def shapes(server: Server) -> Lines:
    return by_shape(server, ["crps", "wis"], ["TLP", "BLP"])


def shapes_slp(server: Server) -> Lines:
    return by_shape(server, ["crps", "wis"], ["SLP"])


def shapes_glp(server: Server) -> Lines:
    return by_shape(server, ["crps", "wis"], ["probit GLP", "logit GLP"])


def shapes_evaluate(server: Server) -> Lines:
    return by_shape(server, ["pool_evaluate"], ["TLP", "BLP"])


def shapes_quantile(server: Server) -> Lines:
    return by_shape(server, ["quantile"], ["TLP", "BLP"])


WORKLOADS = [shapes, shapes_slp, shapes_glp, shapes_evaluate, shapes_quantile]
