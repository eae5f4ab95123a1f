"""One session of psql, which is sent statements without waiting for each to end."""

import contextlib
import fcntl
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from .messages import Refusal

PIPE_BYTES = 1 << 20
STEP = "load-hub step "


class ServerError(Refusal):
    """What psql said, and the step that began the COPY that failed, or 0."""

    def __init__(self, log: str) -> None:
        lines = log.splitlines()
        steps = [line.removeprefix(STEP) for line in lines if line.startswith(STEP)]
        self.step = int(steps[-1]) if steps else 0
        said = "\n".join(line for line in lines if not line.startswith(STEP))
        super().__init__(said.removeprefix("psql: error: ") or "psql ended unexpectedly")


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    return "E'" + text.replace("\\", "\\\\").replace("'", "''").replace("\n", "\\n") + "'"


def find_psql() -> str:
    """Passes over scripts/psql, whose server is a throwaway one."""
    scripts = Path(__file__).resolve().parents[1]
    for folder in os.get_exec_path():
        if Path(folder).resolve() != scripts and (psql := shutil.which("psql", path=folder or ".")):
            return psql
    raise Refusal("psql is not on the PATH. Install PostgreSQL's client")


class Session:
    """psql stops at the first error, so it never takes the rows of a failed COPY for commands."""

    def __init__(self) -> None:
        self.open_copy = ""
        self.log = tempfile.TemporaryFile()
        self.psql = subprocess.Popen(
            [find_psql(), "-XqAt", "-v", "ON_ERROR_STOP=1"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log,
            env={"PGAPPNAME": "load-hub", **os.environ, "PGCLIENTENCODING": "UTF8"})
        assert self.psql.stdin and self.psql.stdout
        self.input, self.output = self.psql.stdin, self.psql.stdout
        # With room for several files, the next is read while the server takes the last.
        with contextlib.suppress(OSError, AttributeError):
            fcntl.fcntl(self.input, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

    def close(self) -> None:
        """The server rolls back what is not committed. psql is stopped before its input ends, or
        it would run a statement that was cut short."""
        self.psql.terminate()
        self.psql.wait()
        with contextlib.suppress(BrokenPipeError):
            self.input.close()

    def failure(self) -> ServerError:
        self.psql.wait()
        self.log.seek(0)
        return ServerError(self.log.read().decode(errors="replace"))

    def send(self, data: bytes) -> None:
        try:
            self.input.write(data)
            self.input.flush()
        except BrokenPipeError:
            raise self.failure() from None

    def run(self, statement: str) -> None:
        self.end_copy()
        self.send(f"{statement};\n".encode(errors="replace"))

    def copy(self, statement: str, data: bytes, step: int) -> None:
        """The same statement as the last goes on with that COPY, which is faster."""
        if statement != self.open_copy:
            self.end_copy()
            self.send(f"\\warn {STEP}{step}\n{statement};\n".encode())
            self.open_copy = statement
        self.send(data)

    def end_copy(self) -> None:
        if self.open_copy:
            self.open_copy = ""
            self.send(f"\\.\n\\warn {STEP}0\n".encode())

    def rows(self, query: str) -> list[dict[str, Any]]:
        self.run(f"SELECT coalesce(jsonb_agg(answer), '[]') FROM ({query}) AS answer")
        if not (line := self.output.readline()):
            raise self.failure()
        return list(json.loads(line))

    def value(self, expression: str) -> Any:
        return self.rows(f"SELECT {expression} AS value")[0]["value"]
