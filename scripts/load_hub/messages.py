"""Errors, warnings and progress, all on the standard error."""

import sys
from pathlib import Path

warned: set[str] = set()


class Refusal(Exception):
    """The load cannot go on, for the reason given."""


class BadFile(Exception):
    """What is wrong with a file, and on which line if on one."""

    def __init__(self, line: int | None, cause: str) -> None:
        super().__init__(f", line {line}: {cause}" if line else f": {cause}")


def printable(text: str) -> str:
    """Names and cells may hold what a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shown(cell: str) -> str:
    return f'"{printable(cell[:70])}{"..." if cell[70:] else ""}"'


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def say(level: str, text: str) -> None:
    clear = "\r\033[K" if sys.stderr.isatty() else ""
    print(f"{clear}load-hub: {level}: {text}", file=sys.stderr)


def warn_once(path: Path, line: int, text: str) -> None:
    if text not in warned:
        warned.add(text)
        say("warning", f"{printable(str(path))}, line {line}: {text}")


def show_progress(done: int, total: int) -> None:
    """A terminal has one line that changes, and a log has a line for each tenth."""
    terminal = sys.stderr.isatty()
    steps = 100 if terminal else 10
    if done * steps // total > (done - 1) * steps // total:
        print(f"Read {done:,} of {counted(total, 'file')}",
              end="\r" if terminal and done < total else "\n", file=sys.stderr, flush=True)
