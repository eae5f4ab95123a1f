"""Loads the FluSight 2023/24 archive, whose files order and quote their columns in many ways."""

import csv
import functools
import io
import tarfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from harness import Server, Skipped

ARCHIVE = Path(__file__).resolve().parents[2] / "shared/data/hub.tar.xz"
MISSING = ("", "NA")

TASKS = """
CREATE UNLOGGED TABLE hub AS
SELECT row_number() OVER (ORDER BY location, issued, target) AS i, issued, target + 7 AS known, y,
       array_agg(dist_named(model, d) ORDER BY model) AS given,
       array_agg(dist_named(model, dist_rounded(dist_censored(d, 0, NULL))) ORDER BY model)
           AS rounded
FROM hub_forecasts JOIN hub_outcomes USING (target, location),
     dist_quantiles(levels, quantiles, true) AS d
WHERE model NOT LIKE 'FluSight-%' AND (issued, target, location) IN (
    SELECT issued, target, location FROM hub_forecasts WHERE model = 'FluSight-ensemble')
GROUP BY issued, target, location, y
"""


@functools.cache
def read_archive() -> dict[str, list[tuple[Any, ...]]]:
    """The rows of each table that the tasks are made from."""
    knots: dict[tuple[str, ...], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    outcomes: list[tuple[Any, ...]] = []
    with tarfile.open(ARCHIVE) as archive:
        for entry in archive:
            path, file = Path(entry.name), archive.extractfile(entry)
            if file is None or path.suffix != ".csv":
                continue
            rows = csv.DictReader(io.StringIO(file.read().decode("utf-8-sig"), newline=""))
            folder = path.parent.name
            if folder == "target-data":
                outcomes += [(row["date"], row["location"], row["value"])
                             for row in rows if row["value"] not in MISSING]
                continue
            for row in rows:
                if row["output_type"] == "quantile" and float(row["horizon"]) >= 0:
                    levels, values = knots[
                        folder, row["reference_date"], row["target_end_date"], row["location"]]
                    levels.append(row["output_type_id"])
                    values.append(row["value"])
    forecasts = [(*key, *("{" + ",".join(texts) + "}" for texts in lists))
                 for key, lists in knots.items()]
    return {"hub_forecasts": forecasts, "hub_outcomes": outcomes}


def need_hub(server: Server) -> None:
    """A row for each task that has an outcome and an official ensemble."""
    if not ARCHIVE.exists():
        raise Skipped("it needs ../shared/data/hub.tar.xz")
    if server.has("hub"):
        return
    server.run("CREATE TEMP TABLE hub_forecasts (model text, issued date, target date, "
               "location text, levels float8[], quantiles float8[])")
    server.run("CREATE TEMP TABLE hub_outcomes (target date, location text, y float8)")
    for table, rows in read_archive().items():
        with server.connection.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        server.run(f"ANALYZE {table}")
    server.run(TASKS)
    server.run("VACUUM (FREEZE, ANALYZE) hub")
