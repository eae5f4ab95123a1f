"""Turns a file's rows into the input of COPY: text format, commas, and nothing for NULL.

Reading each cell in Python takes several times as long as COPY does. So a plain file, whose cells
are already as PostgreSQL reads them, is passed on whole, and only the others are read by cell.
"""

import functools
import re
from dataclasses import dataclass

from . import cells
from .checkout import File
from .columns import DATE, FLOAT, INTEGER, OUTPUT_TYPES, default_type
from .csv_text import CsvText, records
from .messages import BadFile, shown, warn_once

COPY_OPTIONS = "(DELIMITER ',', NULL '')"
ESCAPES = str.maketrans({"\\": "\\\\", ",": "\\054", "\n": "\\n", "\r": "\\r"})
MISSING = ("", "NA")
NA_CELL = re.compile(b",NA(?=,)")

# A line's shape has 0 for each digit. A hub's million lines have a few thousand shapes.
TO_SHAPE = bytes.maketrans(b"123456789", b"000000000")
PLAIN_CELLS = {DATE: "0000-00-00", INTEGER: "-?0{1,9}", FLOAT: cells.NUMBER}
PLAIN_TEXT = r'(?!\s)[^,"\\]+(?<!\s)'


@dataclass
class Rows:
    """Each line of the data has model_id, the columns, and file_id."""

    columns: list[str]
    count: int
    data: bytes


@dataclass
class PlainShapes:
    pattern: re.Pattern[str]
    seen: set[bytes]


def plain_cell(name: str, kind: str) -> str:
    if name == "output_type":
        return f"(?:{'|'.join(OUTPUT_TYPES)})"
    return f"(?:{PLAIN_CELLS[kind]}|NA)" if kind in PLAIN_CELLS else PLAIN_TEXT


@functools.cache
def plain_shapes(columns: tuple[tuple[str, str], ...]) -> PlainShapes:
    forms = [plain_cell(name, kind) for name, kind in columns]
    line = ",".join(f'(?:{form}|"{form}"|""|)' for form in forms)
    return PlainShapes(re.compile(f'(?![,"]*$){line}'), set())


def is_plain(text: CsvText, types: dict[str, str]) -> bool:
    if text.delimiter != "," or "" in types or "model_id" in types:
        return False
    plain = plain_shapes(tuple(types.items()))
    shapes = set(text.body.translate(TO_SHAPE).splitlines()) - plain.seen
    if not all(plain.pattern.fullmatch(shape.decode()) for shape in shapes):
        return False
    plain.seen |= shapes
    return True


def framed(lines: bytes, file: File, file_id: int) -> bytes:
    before, after = f"{file.model_id.translate(ESCAPES)},".encode(), b",%d\n" % file_id
    return (before + lines.replace(b"\n", after + before))[:-len(before)]


def types_of(text: CsvText, table_types: dict[str, str]) -> dict[str, str]:
    return {name: table_types.get(name) or default_type(name) for name in text.names}


def check_unloaded(file: File, position: int, name: str, found: cells.Cells) -> None:
    """Of a column that is left out: model_id, or one with no name. R and pandas number the rows in
    a first one, and spreadsheets add empty ones."""
    for cell, line in found.items():
        if name and cell != file.model_id:
            warn_once(file.path, line, f"model_id is {shown(cell)}, but the folder's name is used")
            return
        if not name and not (position == 0 and cell.isdigit()):
            raise BadFile(line, f"column {position + 1} holds {shown(cell)}, but has no name in "
                                "the header")


def read_output_types(file: File, found: cells.Cells) -> cells.Readings:
    """A query for 'quantile' would pass over any other spelling in silence."""
    for cell, line in found.items():
        if cell.lower() not in OUTPUT_TYPES:
            warn_once(file.path, line, f"output_type {shown(cell)} is loaded as it is, but is "
                                       f"none of {', '.join(OUTPUT_TYPES)}")
    return {cell: cell.lower() for cell in found if cell.lower() in OUTPUT_TYPES}


def read_columns(file: File, delimiter: str, types: dict[str, str],
                 found: dict[str, cells.Cells]) -> dict[str, cells.Readings]:
    """The cells that need another spelling, by column."""
    marks = cells.shown_marks(found["output_type_id"]) or cells.shown_marks(found["value"])
    likely_mark = next(iter(marks), None if delimiter == ";" else ".")
    readings = {"output_type": read_output_types(file, found["output_type"]),
                "output_type_id": cells.read_output_type_ids(found["output_type_id"], likely_mark)}
    dates = {cell: line for name in found if types[name] == DATE
             for cell, line in found[name].items()}
    date_readings = cells.read_dates(dates, file.path.name)
    for name in found:
        if types[name] == DATE:
            readings[name] = date_readings
        elif types[name] == INTEGER:
            readings[name] = cells.read_integers(name, found[name], likely_mark)
        elif types[name] == FLOAT:
            readings[name] = cells.read_floats(name, found[name], likely_mark)
    return readings


def read_by_cell(file: File, file_id: int, text: CsvText, table_types: dict[str, str]) -> Rows:
    rows = list(records(text))
    columns: dict[str, list[str]] = {}
    found: dict[str, cells.Cells] = {}
    for position, name in enumerate(text.names):
        distinct: cells.Cells = {}
        for line, row in rows:
            if row[position] not in MISSING:
                distinct.setdefault(row[position], line)
        if name in ("", "model_id"):
            check_unloaded(file, position, name, distinct)
        else:
            columns[name], found[name] = [row[position] for _, row in rows], distinct

    types = types_of(text, table_types)
    readings = read_columns(file, text.delimiter, types, found)
    for name, column in columns.items():
        reading = readings.get(name, {})
        spelled = {cell: reading.get(cell, cell).translate(ESCAPES) for cell in found[name]}
        column[:] = [spelled.get(cell, "") for cell in column]
    lines = "".join(",".join(row) + "\n" for row in zip(*columns.values()))
    return Rows(list(columns), len(rows), framed(lines.encode(), file, file_id))


def read_rows(file: File, file_id: int, text: CsvText, table_types: dict[str, str]) -> Rows:
    """A plain file's impossible dates and numbers, such as 2023-02-30, are left to the server."""
    if not is_plain(text, types_of(text, table_types)):
        return read_by_cell(file, file_id, text, table_types)
    data = framed(text.body.translate(None, b'"') if b'"' in text.body else text.body,
                  file, file_id)
    if b"N" in text.body:
        data = NA_CELL.sub(b",", data)
    return Rows(text.names, text.body.count(b"\n"), data)
