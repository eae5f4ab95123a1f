"""Fits, prediction and scores on large tables of normal components."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

import scipy_peer
from harness import (INTEGRAL_TOLERANCE, LEVELS, LEVELS_SQL, Server, Task, race, race_query,
                     release_server, require_agreement, require_close, scaled)
from report import Lines, ratio, result

ROWS = scaled(1_000_000)
K = 8
COLUMNS = [f"{letter}{i}" for i in range(1, K + 1) for letter in "ms"] + ["y"]

HEADING = f"""## Large tables

A *scan* is the time of `sum(m1 + s1 + … + y)` over {ROWS:,} rows of {len(COLUMNS)} `float8`
columns. Unless a row says otherwise, the work is on that table, with {K} normal components built
in the query."""

SELECT = f"SELECT {', '.join(COLUMNS)} FROM "
BLP_SCORE = "(pool_summary(blp_fit(components, y))).log_score"


def scan(server: Server) -> Task:
    server.need_table("large", ROWS, K)
    return server.task(f"SELECT sum({' + '.join(COLUMNS)}) FROM large")


def fit(server: Server, table: str, method: str = "blp") -> Task:
    return server.task(f"SELECT {method}_fit(components, y) FROM {table}_cases")


def need_model(server: Server) -> None:
    server.need_table("small", ROWS // 10, K)
    server.run("CREATE TABLE IF NOT EXISTS model AS "
               "SELECT blp_fit(components, y) AS m FROM small_cases")
    server.run("ANALYZE model")


def fits(server: Server) -> Lines:
    methods = "tlp", "blp", "slp"
    base, arrays, *times = race(scan(server),
                                server.task("SELECT count(components), count(y) FROM large_cases"),
                                *(fit(server, "large", method) for method in methods))
    yield ratio("Building the arrays alone", arrays, base, "scans")
    for method, seconds in zip(methods, times):
        yield ratio(f"`{method}_fit`", seconds, base, "scans")


def scipy(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    table = server.export(SELECT + "large", len(COLUMNS))
    require_agreement("SLSQP", server.value(f"SELECT {BLP_SCORE} FROM large_cases"),
                      scipy_peer.fit_blp(table), 1e-7)
    ours, computing, export = race(fit(server, "large"), lambda: scipy_peer.fit_blp(table),
                                   lambda: server.export(SELECT + "large", len(COLUMNS)), rounds=3)
    yield ratio("`blp_fit` against SciPy's SLSQP", computing, ours, "times faster")
    yield ratio("The same with its binary export", computing + export, ours, "times faster")


def r(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    with tempfile.NamedTemporaryFile() as file:
        server.export(SELECT + "large", len(COLUMNS)).tofile(file.name)
        script = Path(__file__).with_name("r_peer.R")
        seconds, score = subprocess.check_output(["Rscript", script, file.name, str(K)]).split()
    require_agreement("constrOptim", server.value(f"SELECT {BLP_SCORE} FROM large_cases"),
                      float(score), 1e-7)
    yield ratio("`blp_fit` against R's `constrOptim`", float(seconds),
                race(fit(server, "large"))[0], "times faster")


def groups(server: Server) -> Lines:
    server.need_table("grouped", ROWS, K, ", i / 200 AS g")
    query = f"SELECT {BLP_SCORE} FROM grouped_cases GROUP BY g ORDER BY g"
    tables = np.split(server.export(SELECT + "grouped ORDER BY g", len(COLUMNS)), ROWS // 200)
    scores: list[float] = []
    theirs, = race(lambda: scores.extend(map(scipy_peer.fit_blp, tables)), rounds=1)
    require_agreement("SLSQP by group", [row[0] for row in server.rows(query)], scores, 1e-6)
    yield ratio("5,000 groups of 200 rows against a SciPy loop", theirs,
                race(server.task(query))[0], "times faster")


def predict(server: Server) -> Lines:
    need_model(server)
    base, seconds = race(scan(server), server.task(
        "SELECT avg(log_score(pool_predict(m, components), y)) FROM large_cases, model"))
    yield ratio("`avg(log_score(pool_predict(…), y))`", seconds, base, "scans")


def evaluate(server: Server) -> Lines:
    base = scan(server)
    need_model(server)
    seconds, = race(server.task(
        "SELECT pool_evaluate(pool_predict(m, components), y) FROM large_cases, model"), rounds=1)
    yield ratio("`pool_evaluate` of a BLP", seconds, race(base)[0], "scans")


def quantiles(server: Server) -> Lines:
    need_model(server)
    table = server.export(SELECT + "small", len(COLUMNS))
    weights, alpha, beta = server.rows(
        "SELECT pool_weights(m), pool_param(m, 'alpha'), pool_param(m, 'beta') FROM model")[0]
    call = f"quantiles(pool_predict(m, components), {LEVELS_SQL})"
    answers = []
    theirs, = race(lambda: answers.append(scipy_peer.blp_quantiles(
        table, np.array(weights), alpha, beta, np.array(LEVELS))), rounds=1)
    solved = server.export(f"SELECT unnest({call}) FROM small_cases, model", 1)
    require_agreement("bisection", solved, answers[0].reshape(-1, 1), 2e-9)
    ours, = race(server.task(f"SELECT count({call}) FROM small_cases, model"), rounds=3)
    yield ratio("23 quantiles of 100,000 BLPs against bisection in SciPy", theirs, ours,
                "times faster")


def parallel(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    helped = Server()
    helped.run("SET max_parallel_workers_per_gather = 1")
    alone, together = race(fit(server, "large"), fit(helped, "large"))
    yield ratio("`blp_fit` with a parallel worker", alone, together, "times faster")


def memory(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    server.need_table("tiny_groups", ROWS // 10, 3, ", i / 10 AS g")
    for method in "tlp", "blp":
        fresh = Server()
        idle = fresh.peak_private_bytes("SELECT dist_point(0), pg_sleep(0.1)")
        peak = fresh.peak_private_bytes(f"SELECT {method}_fit(components, y) FROM large_cases")
        yield result(f"Memory of `{method}_fit`", (peak - idle) / ROWS, "bytes a row",
                     f"{(peak - idle) / 1e6:.0f} MB")

        fresh.run("SET enable_sort = off; SET work_mem = '1GB'")
        plan = fresh.value(f"EXPLAIN (ANALYZE, FORMAT JSON) SELECT {method}_fit(components, y) "
                           "FROM tiny_groups_cases GROUP BY g")[0]["Plan"]
        yield result("The same for 10 rows and 3 components",
                     plan["Peak Memory Usage"] / plan["Actual Rows"], "kB a group",
                     f"{plan['Peak Memory Usage']} kB")


def scaling(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    server.need_table("small", ROWS // 10, K)
    server.need_table("wide", ROWS // 10, 10 * K)
    base, longer, wider = race(*(fit(server, table) for table in ("small", "large", "wide")))
    yield ratio("`blp_fit` on ten times 100,000 rows", longer, base, "times as long")
    yield ratio("`blp_fit` on ten times 8 components", wider, base, "times as long")


def table(server: Server) -> Lines:
    server.need_table("large", ROWS, K)
    server.run("CREATE OR REPLACE VIEW huge AS "
               + " UNION ALL ".join(["SELECT components, y FROM large_cases"] * 20))
    fresh = Server()
    passes = []
    fresh.run("SET pool.report_progress = on")
    fresh.connection.add_notice_handler(lambda notice: passes.append(notice))
    peaks = []
    seconds, = race(lambda: peaks.append(fresh.peak_private_bytes(
        "CREATE TEMP TABLE fitted AS SELECT pool_fit_table('huge') AS m")), rounds=1)
    require_agreement("pool_fit_table", fresh.value("SELECT pool_weights(m) FROM fitted"),
                      server.value("SELECT pool_weights(blp_fit(components, y)) FROM large_cases"),
                      1e-6)
    yield result("`pool_fit_table` on 20,000,000 rows", peaks[0] / 1e6, "MB", f"{seconds:.3g} s")
    yield result("Its scans of the source", len(passes), "passes", "")


def window(server: Server) -> Lines:
    server.need_table("days", 4500, K, ", i AS day")
    server.run("CREATE INDEX IF NOT EXISTS days_by_day ON days (day)")
    score = "SELECT avg((pool_summary(m)).log_score) FROM ({}) AS fits WHERE day >= 500"
    moving = score.format("SELECT day, blp_fit(components, y) OVER (ORDER BY day ROWS BETWEEN "
                          "500 PRECEDING AND 1 PRECEDING) AS m FROM days_cases")
    correlated = score.format("SELECT day, (SELECT blp_fit(components, y) FROM days_cases AS past "
                              "WHERE past.day BETWEEN d.day - 500 AND d.day - 1) AS m "
                              "FROM days AS d")
    require_agreement("the window", server.value(moving), server.value(correlated), 1e-8)
    slow, fast = race(server.task(correlated), server.task(moving), rounds=3)
    yield ratio("4,000 fits in a 500-row window against subqueries", slow, fast, "times faster")


def formula(server: Server) -> Lines:
    server.need_table("single", ROWS, 1)
    queries = [f"SELECT avg({score}) FROM single" for score in (
        "log_score(dist_normal(m1, s1), y)",
        "-0.5 * ((y - m1) / s1) ^ 2 - ln(s1) - 0.5 * ln(2 * pi())")]
    require_agreement("the formula", server.value(queries[0]), server.value(queries[1]), 1e-12)
    ours, plain = race(*map(server.task, queries))
    yield ratio("`log_score` of a normal against its formula in SQL", ours, plain, "times as long")


def skill(server: Server) -> Lines:
    server.run("CREATE UNLOGGED TABLE scores AS "
               "SELECT 'model' || m AS model, 'task' || t AS task, random() AS score "
               "FROM generate_series(1, 100) AS m, generate_series(1, 100000) AS t "
               "WHERE random() * sign(m + t) < 0.9")
    server.run("VACUUM (FREEZE, ANALYZE) scores")
    ours, plain = race(server.task("SELECT relative_skill(model, task, score) FROM scores"),
                       server.task("SELECT sum(score) FROM scores"), rounds=2)
    yield ratio("`relative_skill` of 100 models on 100,000 tasks against `sum`", ours, plain,
                "times as long")


def against_release(server: Server) -> Lines:
    servers = Server(), release_server()
    for each in servers:
        each.need_table("large", ROWS, K)
        need_model(each)
    predicted = "pool_predict(m, components)"
    queries = {f"`{method}_fit`": f"SELECT (pool_summary({method}_fit(components, y))).log_score "
               "FROM large_cases" for method in ("tlp", "blp", "slp")}
    queries["`avg(log_score(pool_predict(…), y))`"] = (
        f"SELECT avg(log_score({predicted}, y)) FROM large_cases, model")
    queries[f"`pool_evaluate` of {ROWS // 10:,} BLPs"] = (
        f"SELECT (e).log_score, (e).crps, (e).rmv FROM (SELECT pool_evaluate({predicted}, y) AS e "
        "FROM small_cases, model) AS t")
    default = server.value(
        "SELECT boot_val FROM pg_settings WHERE name = 'max_parallel_workers_per_gather'")
    for plan, workers in ("serial", 0), ("default parallel plan", default):
        for each in servers:
            each.run(f"SET max_parallel_workers_per_gather = {workers}")
        for work, query in queries.items():
            (new, old), (ours, theirs) = race_query(query, *servers)
            require_close(work, ours, theirs, INTEGRAL_TOLERANCE)
            yield ratio(f"{work} against 1.0, {plan}", old, new, "times as fast")


WORKLOADS = [fits, scipy, r, groups, predict, quantiles, evaluate, parallel, memory, scaling, table,
             window, formula, skill, against_release]
