"""The lines of the report, and how they are printed as Markdown tables."""

from dataclasses import dataclass
from typing import Iterator, Optional


@dataclass
class Row:
    """A row of a table, as cells by heading. Other headings than the last row's start a table."""

    cells: dict[str, str]


Lines = Iterator[Row | str]  # A string is a note.


def number(value: float) -> str:
    return f"{value:.3g}" if value < 999.5 else f"{value:,.0f}"


def result(work: str, figure: float, unit: str, detail: str) -> Row:
    return Row({"Work": work, "Result": f"{number(figure)} {unit}", "From": detail})


def ratio(work: str, over: float, under: float, unit: str) -> Row:
    return result(work, over / under, unit, f"{number(over)} s / {number(under)} s")


def cost_ratio(work: str, over: float, under: float, unit: str) -> Row:
    """Of two times for one pool."""
    return result(work, over / under, unit, f"{number(over * 1e6)} µs / {number(under * 1e6)} µs")


def print_report(lines: Lines) -> None:
    headings: Optional[list[str]] = None
    for line in lines:
        if isinstance(line, str):
            headings = None
            print(f"\n{line}", flush=True)
            continue
        if list(line.cells) != headings:
            headings = list(line.cells)
            print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
        print(f"| {' | '.join(line.cells.values())} |", flush=True)
