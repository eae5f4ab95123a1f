"""load-hub against psql's own \\copy, on the FluSight 2023/24 archive."""

import subprocess
import tempfile
from pathlib import Path

from harness import Server, Skipped, race
from hub import ARCHIVE
from report import Lines, ratio

HEADING = "## Loading a hub"
LOAD_HUB = Path(__file__).resolve().parents[1] / "scripts/load-hub"
COLUMNS = ("model_id, reference_date, target, horizon, location, target_end_date, output_type, "
           "output_type_id, value")


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, capture_output=True)


def load_hub(server: Server) -> Lines:
    if not ARCHIVE.exists():
        raise Skipped("it needs ../shared/data/hub.tar.xz")
    with tempfile.TemporaryDirectory() as folder:
        def load_again() -> None:
            run("/usr/bin/python3", LOAD_HUB, "--table", "loaded", f"{folder}/hub")

        def load() -> None:
            server.run("DROP TABLE loaded, loaded_files")
            load_again()

        def copy() -> None:
            server.run("TRUNCATE copied")
            run("psql", "-Xc", f"\\copy copied FROM '{folder}/rows.csv' (FORMAT csv)")

        run("tar", "-xf", ARCHIVE, "-C", folder)
        load_again()
        server.run(f"CREATE TABLE copied AS SELECT {COLUMNS} FROM loaded")
        run("psql", "-Xc", f"\\copy copied TO '{folder}/rows.csv' (FORMAT csv)")
        first, again, plain = race(load, load_again, copy)
    rows, files = server.rows("SELECT count(*), count(DISTINCT file_id) FROM loaded")[0]
    server.run("DROP TABLE loaded, loaded_files, copied")
    yield ratio(f"`load-hub` of {rows:,} rows in {files:,} files, against one `\\copy` of them",
                first, plain, "times as long")
    yield ratio("The same when no file has changed", again, plain, "times as long")


WORKLOADS = [load_hub]
