"""The log of the inputs and the advice shown, in SQLite. docs/reference/log.md gives the format."""

import bz2
import hashlib
import logging
import sqlite3
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import astuple
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from shipguide.base.errors import InputError
from shipguide.base.files import set_aside
from shipguide.base.folders import data_folder
from shipguide.formats.tables.safe_csv import Value, write_csv
from shipguide.guidance.advice import Advice
from shipguide.store.log_entry import COLUMNS, LogEntry, packed, unpacked

VERSION = 2
APPLICATION_ID = 0x53474C47  # "SGLG"
MAX_TEXT = 10_000  # characters of an event
MAX_POLAR_BYTES = 10_000_000
_PAGE = 1000  # entries read at once, so that a long export never keeps a writer waiting

_WORDS = ("verdict", "alternatives", "ship", "loading", "sea", "limits", "source", "warnings")
_SCHEMA = f"""
PRAGMA page_size = 1024;  -- an entry would leave half of a usual page empty
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS polars (digest TEXT PRIMARY KEY, cells BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS entries (
    id INTEGER PRIMARY KEY, time_utc TEXT NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL,
    course_deg REAL, speed_kn REAL, {", ".join(f"{name} TEXT NOT NULL DEFAULT ''" for name in _WORDS)},
    detail BLOB, polar TEXT REFERENCES polars (digest)
);
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {VERSION};
COMMIT;
"""

_log = logging.getLogger(__name__)


def _means_damage(error: Exception) -> bool:
    """SQLite quotes a damaged schema in its message, which Python may then fail to decode."""
    return (
        isinstance(error, UnicodeDecodeError)
        or getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
        or any(words in str(error) for words in ("unsupported file format", "has no column named"))
    )


def _inflated(detail: str | bytes, cells: bytes) -> tuple[str, str]:
    """An entry's detail and cells as JSON. One that was written in format 1 has its detail as text."""
    if isinstance(detail, str):
        return detail, zlib.decompressobj().decompress(cells, MAX_POLAR_BYTES).decode()
    return (
        zlib.decompressobj().decompress(detail, MAX_POLAR_BYTES).decode(),
        bz2.BZ2Decompressor().decompress(cells, MAX_POLAR_BYTES).decode(),
    )


class Logbook:
    """Holds no file open, so any thread and any number of instances may use it.

    Writing never raises: `problem` says in a sentence what went wrong with the last write, or is None, and `notice`
    says that a damaged log was set aside. Write from a worker thread, for a write may wait `patience_s` on a lock,
    and the first one imports sqlite-utils. Reading changes nothing, and raises `InputError`.
    """

    def __init__(self, path: Path | None = None, *, patience_s: float = 2.0) -> None:
        self.path = path or data_folder() / "log.sqlite"
        self.problem: str | None = None
        self.notice: str | None = None
        self._patience_s, self._lock = patience_s, threading.Lock()
        self._last: tuple[dict[str, Any], str] | None = None

    def record(self, advice: Advice) -> bool:
        """Log finished advice, unless it repeats the last entry made here. Returns whether an entry was written."""
        if advice.progress < 1.0:
            return False
        with self._lock:
            content = packed(advice)
            if content == self._last or not self._write(*content):
                return False
            self._last = content
            return True

    def record_event(self, kind: str, text: str) -> bool:
        """Log such as an "alert", an "acknowledgement" or an "error". Returns whether it was written."""
        with self._lock:
            self._last = None
            return self._write({"kind": kind[:MAX_TEXT], "text": text[:MAX_TEXT]})

    def entries(self, limit: int = _PAGE, *, before: int | None = None) -> list[LogEntry]:
        """The newest first. `before` is the id to go on from."""
        where = "id < ? ORDER BY id DESC LIMIT ?"
        return self._entries(where, 2**63 - 1 if before is None else before, limit)

    def advice(self, entry_id: int) -> Advice | None:
        """An entry's advice, fit to draw but without `situation.condition`. None for an event."""
        rows = self._read("SELECT detail, cells FROM entries JOIN polars ON polar = digest WHERE id = ?", entry_id)
        if not rows:
            return None
        try:
            return unpacked(*_inflated(*rows[0]))
        except (zlib.error, OSError, ValueError, KeyError, TypeError, OverflowError) as error:
            raise InputError(f"{self.path}: entry {entry_id}: its polar is damaged") from error

    def export(self, path: Path) -> int:
        """Write every entry as CSV, the oldest first, and return how many."""
        if path.exists() and self.path.exists() and path.samefile(self.path):
            raise InputError(f"{path}: this is the log itself; export it under another name")
        count = 0

        def rows() -> Iterator[tuple[Value, ...]]:
            nonlocal count
            yield COLUMNS
            last = 0
            while page := self._entries("id > ? ORDER BY id LIMIT ?", last, _PAGE):
                yield from map(astuple, page)
                last, count = page[-1].id, count + len(page)

        write_csv(path, rows())
        return count

    def _entries(self, where: str, *values: int) -> list[LogEntry]:
        return [
            LogEntry(*row) for row in self._read(f"SELECT {', '.join(COLUMNS)} FROM entries WHERE {where}", *values)
        ]

    def _read(self, query: str, *values: int) -> list[Any]:
        try:
            if not self.path.exists():
                return []
            with self._connection() as (connection, version):
                return connection.execute(query, values).fetchall() if version is not None else []
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise InputError(f"{self.path}: the log cannot be read: {error}") from error

    @contextmanager
    def _connection(self) -> Iterator[tuple[sqlite3.Connection, int | None]]:
        """Also gives the file's format, or None if it is still blank."""
        with closing(sqlite3.connect(self.path, timeout=self._patience_s)) as connection:
            application, version, tables = connection.execute(
                "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
            ).fetchone()
            if tables and application != APPLICATION_ID:
                raise InputError(f"{self.path}: this is not a shipguide log, and is left alone")
            if version > VERSION:
                raise InputError(
                    f"{self.path}: this log is from a newer shipguide (format {version}) and is left alone"
                )
            yield connection, version if tables else None

    def _write(self, row: dict[str, Any], cells: str | None = None) -> bool:
        try:
            try:
                self._insert(row, cells)
            except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
                if not _means_damage(error):
                    raise
                self.notice = f"The log was damaged. It is kept as {set_aside(self.path, 'damaged').name}."
                _log.warning("%s", self.notice)
                self._insert({"kind": "log", "text": self.notice}, None)
                self._insert(row, cells)
        except (sqlite3.Error, OSError, InputError) as error:
            problem = f"The log is not being kept: {error}."
            if problem != self.problem:
                _log.warning("%s", problem)
            self.problem = problem
            return False
        self.problem = None
        return True

    def _insert(self, row: dict[str, Any], cells: str | None) -> None:
        row = {name: v.encode(errors="replace").decode() if isinstance(v, str) else v for name, v in row.items()}
        row["time_utc"] = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        from sqlite_utils import Database  # slow to import: it loads pandas if that is installed
        from sqlite_utils.db import Table

        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._connection() as (connection, version):
            if version is None:
                connection.executescript(_SCHEMA)
            elif version < VERSION and cells is not None:  # its entries stay as they are
                connection.execute(f"PRAGMA user_version = {VERSION}")
            database = Database(connection, execute_plugins=False)
            if cells is not None:
                content = cells.encode(errors="replace")
                row["polar"] = hashlib.sha256(content).hexdigest()[:32]
                polar = {"digest": row["polar"], "cells": bz2.compress(content)}
                row["detail"] = zlib.compress(row["detail"].encode())
                Table(database, "polars").insert(polar, ignore=True)
            Table(database, "entries").insert(row)
            connection.commit()
