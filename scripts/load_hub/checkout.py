"""Finds the files of a hub's checkout."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from .messages import Refusal, counted, printable, say

CSV = (".csv", ".csv.gz")
COLUMNAR = (".parquet", ".pqt", ".arrow", ".feather")


@dataclass(frozen=True)
class File:
    path: Path
    name: str  # From model-output down, the same wherever the checkout is.
    model_id: str


def as_text(path: Path) -> str:
    """A path need not be valid UTF-8."""
    return os.fsencode(path).decode(errors="backslashreplace")


def configured_output(checkout: Path) -> str:
    try:
        settings = json.loads((checkout / "hub-config/admin.json").read_bytes())
        return str(settings["model_output_dir"])
    except (OSError, ValueError, KeyError, TypeError):
        return "model-output"


def find_model_output(folder: Path) -> Path:
    if not folder.is_dir():
        raise Refusal(f"{printable(str(folder))} is not a folder")
    if (output := folder / configured_output(folder)).is_dir():
        return output
    if "model-output" in (folder.name, folder.resolve().name):
        return folder
    raise Refusal(f"{printable(str(folder))} has no folder {printable(output.name)}. "
                  "Give the top of a hub's checkout")


def walk(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Follows links. A folder that cannot be read is an error, or its files would seem removed."""
    if (real := folder.resolve()) in above:
        return
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith((".", "~$")):
            continue
        if entry.is_dir():
            yield from walk(folder / entry.name, (*above, real))
        else:
            yield folder / entry.name


def reason_to_skip(parts: tuple[str, ...]) -> str | None:
    name = parts[-1].lower()
    if name.endswith(COLUMNAR):
        return "in the Parquet or Arrow format, which load-hub cannot read (convert to CSV)"
    if not name.endswith(CSV):
        return "not named .csv or .csv.gz"
    return "outside any model's folder" if len(parts) == 1 else None


def list_files(output: Path) -> list[File]:
    """The CSV files. Warns of the others."""
    files: dict[str, File] = {}
    skipped: dict[str, list[Path]] = {}
    for path in walk(output):
        name = as_text(path.relative_to(output))
        parts = tuple(name.split("/"))
        if reason := reason_to_skip(parts):
            if not parts[-1].lower().startswith(("readme", "license")):
                skipped.setdefault(reason, []).append(path)
        elif twin := files.get(stem := name[:name.lower().rindex(".csv")]):
            raise Refusal(f"{printable(str(twin.path))} and {printable(path.name)} are two forms "
                          "of one submission. Remove one")
        else:
            files[stem] = File(path, name, parts[0])
    for reason, paths in skipped.items():
        say("warning", f"skipped {counted(len(paths), 'file')} {reason}, "
                       f"such as {printable(str(paths[0]))}")
    if not files:
        raise Refusal(f"no model's folder in {printable(str(output))} has a CSV file")
    return list(files.values())
