"""How costs grow with ten times the components, and with ten times the draws."""

from dataclasses import replace

from harness import Server, race, scaled
from pools import DAILY_CASES, Job, Pools, costs
from report import Lines, cost_ratio, ratio

HEADING = "## Ten times the components or draws"

ROWS = scaled(50)


def tenfold(server: Server, what: str, small: Pools, large: Pools) -> Lines:
    small.need(server)
    large.need(server)
    for question in "crps", "wis":
        jobs = [Job(server, table, question, "TLP") for table in (large, small)]
        more, fewer = costs(jobs[0].rows_in_a_turn(), *jobs)
        yield cost_ratio(f"`{question}` of a TLP, {what}", more, fewer, "times as long")

    # Bare draws rule out every outcome, so they have no log score to compare.
    options = """'{"score": "crps"}'""" if small.shape == "sample" else "NULL"
    query = f"SELECT pool_compare({DAILY_CASES}, {options}) FROM "
    more, fewer = race(*(server.task(query + table.name) for table in (large, small)),
                       rounds=3, patience=2)
    yield ratio(f"`pool_compare` on {ROWS} rows, {what}", more, fewer, "times as long")


def growth_components(server: Server) -> Lines:
    for shape in "normal", "quantiles", "sample":
        table = Pools(shape, rows=ROWS)
        yield from tenfold(server, f"ten times {table.members} components ({shape})", table,
                           replace(table, members=10 * table.members))


def growth_draws(server: Server) -> Lines:
    for shape in "sample", "kernel":
        table = Pools(shape, rows=ROWS)
        yield from tenfold(server, f"ten times {table.draws} draws ({shape})", table,
                           replace(table, draws=10 * table.draws))


WORKLOADS = [growth_components, growth_draws]
