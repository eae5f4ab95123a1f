"""Dates and numbers as people write them. A file's cells are judged together, since one such as
14/10/2023 or 0,5 shows how to read the others. What stays ambiguous is refused."""

import math
import re
from datetime import datetime

from .messages import BadFile, shown

Cells = dict[str, int]  # Each distinct cell, and the first line that has it.
Readings = dict[str, str]  # Each distinct cell, as PostgreSQL reads it under any settings.

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
DECIMAL = re.compile(NUMBER)
NOT_FINITE = re.compile(r"[-+]?inf(inity)?|nan", re.IGNORECASE)
EITHER_MARK = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '\u2019\u202f])[0-9]{3}(?:\1[0-9]{3})*"
                     r"(?:(?!\1)[.,][0-9]*)?")

MIDNIGHT = re.compile(r"[T ]0?0:00(:00(\.0+)?)?(Z| UTC|\+00(:?00)?)?$")
YEAR_FIRST = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d")
YEAR_LAST = ("%m/%d/%Y", "%d/%m/%Y", "%m-%d-%Y", "%d-%m-%Y", "%d.%m.%Y", "%d-%b-%Y", "%d %b %Y",
             "%b %d, %Y", "%d %B %Y", "%B %d, %Y")


def as_date(cell: str, *formats: str) -> str | None:
    for layout in formats:
        try:
            return datetime.strptime(MIDNIGHT.sub("", cell), layout).date().isoformat()
        except ValueError:
            pass
    return None


def read_dates(cells: Cells, file_name: str) -> Readings:
    """A submission is named for its round's date, which may settle the order, or the century."""
    sure = {cell: date for cell in cells if (date := as_date(cell, *YEAR_FIRST))}
    doubtful = [cell for cell in cells if cell not in sure]
    if not doubtful:
        return sure
    formats = [*YEAR_LAST, *(layout.replace("%Y", "%y") for layout in YEAR_LAST)]
    for cell in doubtful:
        formats = [layout for layout in formats if as_date(cell, layout)]
        if not formats:
            raise BadFile(cells[cell], f"{shown(cell)} is not a date, or not in the form of the "
                                       "file's other dates. Write it as YYYY-MM-DD")
    readings = {tuple(str(as_date(cell, layout)) for cell in doubtful) for layout in formats}
    if len(readings) > 1 or "%y" in formats[0]:
        readings = {dates for dates in readings if any(date in file_name for date in dates)}
    if len(readings) != 1:
        raise BadFile(cells[doubtful[0]],
                      f"the date {shown(doubtful[0])} is ambiguous: nothing in the file shows the "
                      "order of day, month and year. Write it as YYYY-MM-DD")
    return sure | dict(zip(doubtful, readings.pop()))


def with_point(cell: str, mark: str) -> str | None:
    """The number, if the cell is one with this decimal mark."""
    if (grouped := GROUPED.fullmatch(cell)) and grouped[1] != mark:
        cell = cell.replace(grouped[1], "")
    if mark == ",":
        cell = cell.translate({ord(","): ".", ord("."): ","})
    return cell if DECIMAL.fullmatch(cell) else None


def shown_marks(cells: Cells) -> dict[str, str]:
    """Each decimal mark that some cell must have, with the first such cell."""
    marks: dict[str, str] = {}
    for cell in cells:
        for mark, other in (".", ","), (",", "."):
            if mark not in marks and with_point(cell, mark) and not with_point(cell, other):
                marks[mark] = cell
    return marks


def decimal_mark(name: str, cells: Cells, likely: str | None) -> str:
    marks = shown_marks(cells)
    if len(marks) > 1:
        first, second = marks.values()
        raise BadFile(cells[second], f"{name} mixes decimal points and commas: {shown(second)} "
                                     f"here, and {shown(first)} on line {cells[first]}")
    if marks:
        return next(iter(marks))
    for cell, line in cells.items():
        if EITHER_MARK.fullmatch(cell) and cell[-4] != likely:
            raise BadFile(line, f"{name} {shown(cell)} is ambiguous: {shown(cell[-4])} may mark "
                                "decimals or thousands. Save the file with commas between "
                                "columns, decimal points and no grouping of digits")
    return likely or "."


def read_floats(name: str, cells: Cells, likely_mark: str | None) -> Readings:
    mark = decimal_mark(name, cells, likely_mark)
    readings = {}
    for cell, line in cells.items():
        if NOT_FINITE.fullmatch(cell):
            readings[cell] = cell
        elif (number := with_point(cell.replace("\u2212", "-"), mark)) is None:
            raise BadFile(line, f"{name} {shown(cell)} is not a number. "
                                "A missing one is NA or blank")
        elif math.isinf(value := float(number)) or (
                value == 0 and re.match(r"[^eE]*[1-9]", number)):
            raise BadFile(line, f"{name} {shown(cell)} is out of the range of double precision")
        else:
            readings[cell] = number
    return readings


def read_integers(name: str, cells: Cells, likely_mark: str | None) -> Readings:
    readings = {}
    for cell, number in read_floats(name, cells, likely_mark).items():
        if not (float(number).is_integer() and abs(float(number)) < 2 ** 31):
            raise BadFile(cells[cell], f"{name} {shown(cell)} is not an integer, or is too large")
        readings[cell] = str(int(float(number)))
    return readings


def read_output_type_ids(cells: Cells, likely_mark: str | None) -> Readings:
    """They stay text, but levels and thresholds with commas must come to cast to numbers."""
    numbers = {cell: line for cell, line in cells.items()
               if with_point(cell, ".") or with_point(cell, ",")}
    if not any("," in cell for cell in numbers):
        return {}
    return read_floats("output_type_id", numbers, likely_mark)
