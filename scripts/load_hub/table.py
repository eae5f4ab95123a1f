"""The table of rows, and beside it the table of the files that they came from."""

import json
import zlib
from dataclasses import dataclass

from .columns import MAX_NAME_BYTES, default_type, in_table_order
from .copy_rows import COPY_OPTIONS, Rows
from .messages import Refusal, say, shown
from .session import Session, identifier, literal

FILE_COLUMNS = {"file_id": "integer", "folder": "text", "file": "text", "digest": "text",
                "rows": "bigint", "columns": "text[]"}


@dataclass
class Loaded:
    """A row of the table of files."""

    file_id: int
    folder: str
    file: str
    digest: str
    rows: int
    columns: list[str]


class HubTable:
    """All changes are one transaction, and loads of the same table take turns."""

    def __init__(self, session: Session, name: str) -> None:
        self.session = session
        session.run("SET client_min_messages = warning")
        session.run("BEGIN ISOLATION LEVEL READ COMMITTED")
        schema, table = self.resolve(name)
        self.name = f"{identifier(schema)}.{identifier(table)}"
        self.files_name = f"{identifier(schema)}.{identifier(table + '_files')}"
        self.wait_for_turn()
        self.types = self.column_types(self.name)
        self.loaded = self.read_loaded()
        self.counts = self.count_rows()

    def resolve(self, name: str) -> tuple[str, str]:
        """As SQL would: an unqualified name is an existing table on the search path, if any."""
        *schemas, table = self.session.value(f"parse_ident({literal(name)})")
        if len(schemas) > 1 or len(f"{table}_files".encode()) > MAX_NAME_BYTES:
            raise Refusal(f"{shown(name)} is not TABLE or SCHEMA.TABLE, with a table name of at "
                          f"most {MAX_NAME_BYTES - len('_files')} bytes")
        schema = schemas[0] if schemas else self.session.value(f"""
            coalesce((SELECT nspname FROM pg_class JOIN pg_namespace AS n ON n.oid = relnamespace
                      WHERE pg_class.oid = to_regclass({literal(identifier(table))})),
                     current_schema())""")
        if schema is None:
            raise Refusal("the search path has no schema. Give --table SCHEMA.TABLE")
        return schema, table

    def wait_for_turn(self) -> None:
        key = f"hashtext('load-hub'), {zlib.crc32(self.name.encode()) >> 1}"
        if not self.session.value(f"pg_try_advisory_xact_lock({key})"):
            say("note", f"waiting for another load of {self.name}")
            self.session.value(f"pg_advisory_xact_lock({key})::text")

    def column_types(self, table: str) -> dict[str, str]:
        return {row["name"]: row["type"] for row in self.session.rows(f"""
            SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute
            WHERE attrelid = to_regclass({literal(table)}) AND attnum > 0 AND NOT attisdropped""")}

    def read_loaded(self) -> dict[str, Loaded]:
        types = self.column_types(self.files_name)
        if not types:
            columns = ", ".join(f"{name} {kind} NOT NULL" for name, kind in FILE_COLUMNS.items())
            self.session.run(f"CREATE TABLE {self.files_name} ({columns}, PRIMARY KEY (file_id))")
            self.session.run(f"COMMENT ON TABLE {self.files_name} IS 'The files of load-hub'")
        elif types != FILE_COLUMNS:
            raise Refusal(f"load-hub lists its files in {self.files_name}, but that is another "
                          "table. Rename it, or give another --table")
        return {row["file"]: Loaded(**row) for row in self.session.rows(f"TABLE {self.files_name}")}

    def count_rows(self) -> dict[int, int]:
        """By file_id. The list of files is not trusted alone, since rows may have been deleted."""
        if "file_id" in self.types:
            return {row["file_id"]: row["count"] for row in self.session.rows(
                f"SELECT file_id, count(*) FROM {self.name} WHERE file_id IS NOT NULL GROUP BY 1")}
        if self.types and self.session.value(f"EXISTS (TABLE {self.name})"):
            raise Refusal(f"{self.name} has rows that load-hub did not load. "
                          "Empty or drop it, or give another --table")
        return {}

    def is_whole(self, file: Loaded) -> bool:
        return (self.counts.get(file.file_id, 0) == file.rows
                and self.types.keys() >= set(file.columns))

    def add_columns(self, names: list[str]) -> None:
        types = {name: "integer" if name == "file_id" else default_type(name)
                 for name in in_table_order(names) if name not in self.types}
        columns = [f"{identifier(name)} {kind}" for name, kind in types.items()]
        if not self.types:
            self.session.run(f"CREATE TABLE {self.name} ({', '.join(columns)})")
        elif columns:
            self.session.run(f"ALTER TABLE {self.name} ADD {', ADD '.join(columns)}")
        self.types |= types

    def append(self, file_id: int, rows: Rows) -> None:
        names = ["model_id", *rows.columns, "file_id"]
        self.add_columns(names)
        self.session.copy(f"COPY {self.name} ({', '.join(map(identifier, names))}) FROM STDIN "
                          f"{COPY_OPTIONS}", rows.data, file_id)

    def keep_only(self, file_ids: set[int]) -> None:
        if stale := self.counts.keys() - file_ids:
            self.session.run(f"DELETE FROM {self.name} WHERE file_id = ANY (ARRAY{sorted(stale)})")

    def record(self, files: list[Loaded]) -> None:
        if {file.file: file for file in files} != self.loaded:
            listing = json.dumps([vars(file) for file in files], ensure_ascii=False)
            self.session.run(f"DELETE FROM {self.files_name}")
            self.session.run(f"INSERT INTO {self.files_name} SELECT * FROM json_populate_recordset"
                             f"(NULL::{self.files_name}, {literal(listing)})")

    def locations(self) -> list[str]:
        if self.types.get("location") != "text":
            return []
        return [row["location"] for row in self.session.rows(
            f"SELECT DISTINCT location FROM {self.name} WHERE location IS NOT NULL")]

    def commit(self) -> None:
        self.session.run("COMMIT")
        self.session.value("'committed'::text")
