"""The command: brings a table into line with a checkout."""

import argparse
import contextlib
import hashlib
import itertools
from dataclasses import replace
from pathlib import Path

from . import csv_text
from .checkout import File, as_text, find_model_output, list_files
from .copy_rows import read_by_cell, read_rows
from .messages import BadFile, Refusal, counted, printable, say, show_progress, shown
from .session import ServerError, Session
from .table import HubTable, Loaded

MAX_BAD_FILES = 20


def text_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"unknown encoding {shown(name)}") from None
    return name


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="load-hub",
        description="Loads the CSV files in a hubverse checkout's model-output into a table. Run "
                    "again, it replaces the files that changed and drops those that are gone. "
                    "After an error the table is as it was.",
        epilog="PGHOST, PGPORT, PGUSER, PGDATABASE and the like choose the database, as for psql.")
    parser.add_argument("folder", metavar="FOLDER", type=Path,
                        help="the checkout, or its model-output")
    parser.add_argument("-t", "--table", default="hub",
                        help="TABLE or SCHEMA.TABLE, quoted as in SQL (default: hub)")
    parser.add_argument("--encoding", default="utf-8", type=text_encoding,
                        help="of the files that are not Unicode, such as cp1252")
    parser.add_argument("--replace", action="store_true",
                        help="load every file afresh, even if the table holds another hub")
    return parser.parse_args()


def check_same_hub(table: HubTable, folder: str, files: list[File]) -> None:
    """A checkout elsewhere is the same hub if it has most of the files that were loaded."""
    loaded = [file for file in table.loaded.values() if file.file_id in table.counts]
    names = {file.name for file in files}
    if len(loaded) < len(table.counts):
        origin = f"files that {table.files_name} does not list"
    elif (loaded and loaded[0].folder != folder
          and 2 * sum(file.file in names for file in loaded) <= len(loaded)):
        origin = f"another hub, {printable(loaded[0].folder)}"
    else:
        return
    raise Refusal(f"{table.name} has the rows of {origin}. "
                  "Give another --table, or --replace to discard them")


def read_bytes(file: File) -> bytes:
    if not file.path.is_file():
        raise BadFile(None, "it is a broken link, or not a regular file")
    try:
        return file.path.read_bytes()
    except OSError as error:
        raise BadFile(None, str(error.strerror)) from None


class Load:
    """Each file that is sent has a new file_id, so its old rows can go in one pass at the end."""

    def __init__(self, table: HubTable, folder: str, encoding: str, afresh: bool) -> None:
        self.table, self.folder, self.encoding = table, folder, encoding
        self.reusable = {name: file for name, file in table.loaded.items()
                         if table.is_whole(file) and not afresh}
        used = [0, *table.counts, *(file.file_id for file in table.loaded.values())]
        self.new_ids = itertools.count(max(used) + 1)
        self.sent: dict[int, File] = {}
        self.bad_files = 0

    def read(self, file: File) -> Loaded:
        data = read_bytes(file)
        digest = hashlib.sha1(data, usedforsecurity=False).hexdigest()
        if (old := self.reusable.get(file.name)) and old.digest == digest:
            return replace(old, folder=self.folder)
        file_id = next(self.new_ids)
        rows = read_rows(file, file_id, csv_text.parse(data, self.encoding), self.table.types)
        if not self.bad_files:
            self.sent[file_id] = file
            self.table.append(file_id, rows)
        return Loaded(file_id, self.folder, file.name, digest, rows.count, rows.columns)

    def read_all(self, files: list[File]) -> list[Loaded]:
        """Goes on after a bad file, to name the others too."""
        loaded = []
        for done, file in enumerate(files, 1):
            try:
                loaded.append(self.read(file))
            except BadFile as fault:
                self.bad_files += 1
                if self.bad_files <= MAX_BAD_FILES:
                    say("error", f"{printable(str(file.path))}{fault}")
            show_progress(done, len(files))
        if self.bad_files:
            raise Refusal(f"nothing was loaded, because of {counted(self.bad_files, 'bad file')}")
        return loaded

    def explain(self, error: ServerError) -> Refusal:
        """If the server refused a row, reading by cell finds its file, line and cause."""
        for file_id, file in self.sent.items():
            if 0 < error.step <= file_id:
                try:
                    text = csv_text.parse(read_bytes(file), self.encoding)
                    read_by_cell(file, file_id, text, self.table.types)
                except BadFile as fault:
                    say("error", f"{printable(str(file.path))}{fault}")
                    return Refusal("nothing was loaded")
        return Refusal(f"nothing was loaded: {error}")


def warn_of_absent_columns(files: list[Loaded]) -> None:
    """Rounds may differ in their columns, but so does a misspelt header."""
    for name in sorted({name for file in files for name in file.columns}):
        having = [file for file in files if name in file.columns]
        lacking = [file for file in files if name not in file.columns]
        if lacking:
            say("warning", f"the column {shown(name)} is in {counted(len(having), 'file')}, such "
                           f"as {printable(having[0].file)}, and NULL for {len(lacking):,}, such "
                           f"as {printable(lacking[0].file)}")


def warn_of_lost_zeros(locations: list[str]) -> None:
    """A spreadsheet turns 06 into 6, which then joins with nothing."""
    for location in sorted(locations):
        if location.isdigit() and location[0] == "0" and location.lstrip("0") in locations:
            say("warning", f"location has both {shown(location)} and "
                           f"{shown(location.lstrip('0'))}. If a spreadsheet dropped the zero, "
                           "mend those files and load again")
            return


def load_hub(arguments: argparse.Namespace) -> None:
    output = find_model_output(arguments.folder)
    folder = as_text(output.resolve())
    with contextlib.closing(Session()) as session:
        files = list_files(output)
        table = HubTable(session, arguments.table)
        if not arguments.replace:
            check_same_hub(table, folder, files)
        load = Load(table, folder, arguments.encoding, arguments.replace)
        try:
            loaded = load.read_all(files)
            table.keep_only({file.file_id for file in loaded})
            table.record(loaded)
            warn_of_lost_zeros(table.locations())
        except ServerError as error:
            raise load.explain(error) from None
        warn_of_absent_columns(loaded)
        table.commit()

    held = {name for name, file in table.loaded.items() if file.file_id in table.counts}
    print(f"{printable(arguments.table)} has {counted(sum(file.rows for file in loaded), 'row')} "
          f"from {counted(len(files), 'file')} of "
          f"{counted(len({file.model_id for file in files}), 'model')}: {len(load.sent):,} loaded, "
          f"{len(files) - len(load.sent):,} unchanged, "
          f"{len(held - {file.name for file in files}):,} removed.")


def main() -> int:
    try:
        load_hub(parse_arguments())
    except (Refusal, OSError) as error:
        say("error", str(error))
        return 1
    except KeyboardInterrupt:
        say("error", "interrupted")
        return 130
    return 0
