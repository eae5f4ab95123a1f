"""From a file's bytes to its header and records, in any usual encoding and dialect."""

import codecs
import csv
import functools
import gzip
import io
import re
import zlib
from dataclasses import dataclass
from typing import Iterator

from .columns import REQUIRED, check_header, column_name
from .messages import BadFile

MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
         (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))

# Empty rows, and the line with which Excel names its delimiter.
PREAMBLE = re.compile(rb'(?:[ \t,;]*\n|"?sep=."?\n)*')


@dataclass
class CsvText:
    """The body is UTF-8, and each of its lines ends in a line feed."""

    names: list[str]
    delimiter: str
    header_line: int
    body: bytes


def encoding_of(data: bytes, fallback: str) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    if data[:4].count(0) == 2:
        return "utf-16-le" if data[0] else "utf-16-be"
    try:
        data.decode()
        return "utf-8"
    except UnicodeDecodeError:
        return fallback


def as_utf8(data: bytes, fallback: str) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise BadFile(None, f"the gzip file is damaged: {error}") from None
    if data.startswith((b"PK\x03\x04", b"PAR1", b"ARROW1")):
        raise BadFile(None, "it is a workbook, archive, Parquet or Arrow file. Save it as CSV")
    if data.isascii() and b"\0" not in data:
        return data
    encoding = encoding_of(data, fallback)
    try:
        return data.decode(encoding).lstrip("\ufeff").replace("\u00a0", " ").encode()
    except UnicodeDecodeError as error:
        before = data[:error.start].decode(encoding, "replace")
        raise BadFile(len(re.findall("\r\n?|\n", before)) + 1,
                      f"byte 0x{data[error.start]:02x} is not valid {encoding.upper()}. Save the "
                      "file as UTF-8, or name its encoding, as in --encoding cp1252") from None


@functools.cache
def read_header(header: str, line: int) -> tuple[list[str], str]:
    """The delimiter is the one under which most of the required columns appear."""
    try:
        splits = [([column_name(heading) for heading in
                    next(csv.reader([header], delimiter=delimiter, skipinitialspace=True))],
                   delimiter) for delimiter in ",;\t|"]
    except csv.Error as error:
        raise BadFile(line, f"the header is not CSV: {error}") from None
    names, delimiter = max(splits, key=lambda s: (len(set(s[0]) & set(REQUIRED)), len(s[0])))
    check_header(names, line)
    return names, delimiter


def parse(data: bytes, fallback_encoding: str) -> CsvText:
    data = as_utf8(data, fallback_encoding)
    if b"\r" in data:
        # Python's csv module on Windows is apt to write CR CR LF.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")
    if not data.endswith(b"\n"):
        data += b"\n"
    if (at := data.find(b"\0")) >= 0:
        raise BadFile(data.count(b"\n", 0, at) + 1, "a zero byte: the file is damaged or not text")
    start = preamble.end() if (preamble := PREAMBLE.match(data)) else 0
    if start == len(data):
        raise BadFile(1, "the file is empty, without even a header")
    line = data.count(b"\n", 0, start) + 1
    header, _, body = data[start:].partition(b"\n")
    names, delimiter = read_header(header.decode(), line)
    return CsvText(names, delimiter, line, body)


def records(text: CsvText) -> Iterator[tuple[int, list[str]]]:
    """The first line and trimmed cells of each row that is not blank."""
    reader = csv.reader(io.StringIO(text.body.decode()), delimiter=text.delimiter,
                        skipinitialspace=True, strict=True)
    line = text.header_line + 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                if len(cells) < len(text.names) or any(cells[len(text.names):]):
                    raise BadFile(line, f"the header has {len(text.names)} columns, "
                                        f"but this row has {len(cells)}")
                yield line, cells
            line = text.header_line + reader.line_num + 1
    except csv.Error as error:
        raise BadFile(line, f"a quote is not closed, or text follows it ({error})") from None
