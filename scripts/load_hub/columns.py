"""The names, types and order of a hub's columns."""

import re
from typing import Iterable

from .messages import BadFile, shown

DATE, INTEGER, FLOAT, TEXT = "date", "integer", "double precision", "text"

USUAL = ("reference_date", "origin_date", "target", "horizon", "location", "target_end_date")
REQUIRED = ("output_type", "output_type_id", "value")
OUTPUT_TYPES = ("mean", "median", "quantile", "cdf", "pmf", "sample")
RESERVED = ("file_id", "tableoid", "xmin", "cmin", "xmax", "cmax", "ctid")
MAX_NAME_BYTES = 63

KNOWN = {name.replace("_", ""): name for name in ("model_id", *USUAL, *REQUIRED)}


def column_name(heading: str) -> str:
    """Empty for a column without a heading, which pandas calls "Unnamed: 0"."""
    name = heading.strip().lower()
    if re.fullmatch(r"unnamed: \d+", name):
        return ""
    if re.fullmatch(r"[\w ]+", name):
        name = "_".join(name.split())
    return KNOWN.get(re.sub(r"[-_.]", "", name), name)


def check_header(names: list[str], line: int) -> None:
    if missing := [name for name in REQUIRED if name not in names]:
        raise BadFile(line, f"the header lacks {', '.join(missing)}. It is read as "
                            f"{', '.join(map(shown, names[:12]))}")
    for name in filter(None, names):
        if names.count(name) > 1:
            raise BadFile(line, f"the header has the column {shown(name)} twice")
        if name in RESERVED:
            raise BadFile(line, f"the column name {shown(name)} is reserved. Rename it")
        if not name.isprintable() or len(name.encode()) > MAX_NAME_BYTES:
            raise BadFile(line, f"the column name {shown(name)} is longer than {MAX_NAME_BYTES} "
                                "bytes or has a control character. Rename it")


def default_type(name: str) -> str:
    if name == "date" or name.endswith("_date"):
        return DATE
    return {"horizon": INTEGER, "value": FLOAT}.get(name, TEXT)


def in_table_order(names: Iterable[str]) -> list[str]:
    rank = {name: i for i, name in enumerate(("model_id", *USUAL, "", *REQUIRED, "file_id"))}
    return sorted(names, key=lambda name: rank.get(name, rank[""]))
