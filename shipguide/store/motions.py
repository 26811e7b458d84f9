"""The record of her motions, in SQLite. docs/reference/log.md gives the format."""

import math
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.base.files import set_aside
from shipguide.base.folders import data_folder
from shipguide.store.half_hours import CHANNELS, COLUMNS, HALF_HOUR_S, ROLL, STEP_S, HalfHour, Judged, Measured

VERSION = 1
APPLICATION_ID = 0x53474D4F  # "SGMO"
FILE_NAME = "motions.sqlite"
KEPT_S = 30 * 24 * 3600  # of recording, and not by the clock, so that a wrong date deletes nothing
_PATIENCE_S = 2.0
_MOST_BYTES = round(HALF_HOUR_S / STEP_S) * len(CHANNELS) * 4
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS stretches (through INTEGER PRIMARY KEY, start_s REAL NOT NULL, samples BLOB NOT NULL);
CREATE INDEX IF NOT EXISTS stretches_by_time ON stretches (start_s);
CREATE TABLE IF NOT EXISTS half_hours (start_s INTEGER PRIMARY KEY, {", ".join(COLUMNS[1:])});
CREATE TABLE IF NOT EXISTS practice (start_s REAL PRIMARY KEY, end_s REAL NOT NULL);
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {VERSION};
COMMIT;
"""
_FAULTS = (sqlite3.Error, OSError, UnicodeDecodeError)
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)  # the last: a table or column is gone
_STRETCHES = "SELECT start_s, samples FROM stretches WHERE start_s >= ? AND start_s < ?"
_SELECTED = f"SELECT {', '.join(COLUMNS)} FROM half_hours"


@dataclass(frozen=True, eq=False)
class Stretch:
    """Samples as [time, channel], at steps of `STEP_S` from a Unix time that is a multiple of it. NaN was not heard."""

    start_s: float
    samples: Floats
    judged: Judged

    @property
    def times_s(self) -> Floats:
        return self.start_s + STEP_S * np.arange(len(self.samples))


class Samples(NamedTuple):
    times_s: Floats
    values: Floats  # [time, channel]
    damaged: int  # stretches that could not be read


class MotionRecord:
    """Holds no file open, so any thread may use it. Every method raises `InputError` if the file cannot be used.

    A write that meets damage sets the file aside, begins a new one, and says so in `notice`.
    """

    def __init__(self, path: Path | None = None, *, kept_s: float = KEPT_S) -> None:
        self.path, self._kept = path or data_folder() / FILE_NAME, round(kept_s / STEP_S)
        self.notice = ""

    @classmethod
    def of_practice(cls, folder: Path | None = None) -> "MotionRecord":
        """Of the last replay or exercise."""
        return cls((folder or data_folder()) / "motions-practice.sqlite")

    def add(
        self, stretches: Sequence[Stretch], *, practice: tuple[float, float] | None = None, afresh: bool = False
    ) -> None:
        """All or nothing. `practice` is a time in which the bridge was not on her own sensors. `afresh` empties it."""
        try:
            try:
                self._add(stretches, practice, afresh)
            except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
                if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF not in _DAMAGE:
                    raise
                self.notice = (
                    f"The record of motions was damaged. It is kept as {set_aside(self.path, 'damaged').name}."
                )
                self._add(stretches, practice, afresh)
        except _FAULTS as error:
            raise InputError(f"{self.path}: {error}") from error

    def half_hours(self, start_s: float = -math.inf, end_s: float = math.inf) -> list[HalfHour]:
        """Those with samples in this time, the oldest first."""
        rows = self._read(f"{_SELECTED} WHERE last_s >= ? AND first_s < ? ORDER BY start_s", start_s, end_s)
        return [HalfHour.from_row(row) for row in rows]

    def samples(self, start_s: float, end_s: float) -> Samples:
        """Ask for hours, and not for weeks."""
        times_s, values, damaged = _joined(self._read(_STRETCHES, start_s - start_s % HALF_HOUR_S, end_s))
        wanted = (times_s >= start_s) & (times_s < end_s)
        return Samples(times_s[wanted], values[wanted], damaged)

    def practice(self) -> list[tuple[float, float]]:
        """From when to when the bridge ran on a replay or on the trainer's feed."""
        return self._read("SELECT start_s, end_s FROM practice ORDER BY start_s")

    def _read(self, query: str, *values: float) -> list[Any]:
        try:
            if not self.path.exists():
                return []
            with self._connection() as (connection, is_blank):
                return [] if is_blank else connection.execute(query, values).fetchall()
        except _FAULTS as error:
            raise InputError(f"{self.path}: the record cannot be read: {error}") from error

    @contextmanager
    def _connection(self) -> Iterator[tuple[sqlite3.Connection, bool]]:
        with closing(sqlite3.connect(self.path, timeout=_PATIENCE_S)) as connection:
            application, version, tables = connection.execute(
                "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
            ).fetchone()
            if tables and application != APPLICATION_ID:
                raise InputError(f"{self.path}: this is not a record of motions, and is left alone")
            if version > VERSION:
                raise InputError(f"{self.path}: this record is from a newer shipguide, and is left alone")
            yield connection, not tables

    def _add(self, stretches: Sequence[Stretch], practice: tuple[float, float] | None, afresh: bool) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._connection() as (connection, is_blank):
            if is_blank:
                connection.executescript(_SCHEMA)
            connection.execute("BEGIN IMMEDIATE")
            if afresh:
                connection.execute("DELETE FROM stretches")
                connection.execute("DELETE FROM half_hours")
            if practice:
                connection.execute("REPLACE INTO practice VALUES (?, ?)", practice)
            (through,) = connection.execute("SELECT coalesce(max(through), 0) FROM stretches").fetchone()
            for start_s, group in groupby(_cut_at_half_hours(stretches), lambda each: _half_hour_of(each.start_s)):
                for first_s, samples in _unbroken(parts := list(group)):
                    through += len(samples)
                    packed = zlib.compress(samples.T.astype("<f4").tobytes())
                    connection.execute("INSERT INTO stretches VALUES (?, ?, ?)", (through, first_s, packed))
                _sum_up(connection, start_s, parts)
            connection.execute("DELETE FROM stretches WHERE through <= ?", (through - self._kept,))
            connection.commit()


def _half_hour_of(time_s: float) -> int:
    return int(time_s // HALF_HOUR_S) * HALF_HOUR_S


def _cut_at_half_hours(stretches: Sequence[Stretch]) -> Iterator[Stretch]:
    for each in stretches:
        start_s, samples = each.start_s, each.samples
        while len(samples):
            count = math.ceil((_half_hour_of(start_s) + HALF_HOUR_S - start_s) / STEP_S)
            yield Stretch(start_s, samples[:count], each.judged)
            start_s, samples = start_s + STEP_S * count, samples[count:]


def _unbroken(parts: list[Stretch]) -> Iterator[tuple[float, Floats]]:
    times_s, samples = np.concatenate([each.times_s for each in parts]), np.vstack([each.samples for each in parts])
    for run in np.split(np.arange(len(times_s)), np.flatnonzero(np.diff(times_s) != STEP_S) + 1):
        yield float(times_s[run[0]]), samples[run]


def _joined(rows: list[tuple[float, bytes]]) -> Samples:
    """Where two programs, or a clock that was set back, gave one moment twice, the larger roll stands."""
    times, parts, damaged = [np.empty(0)], [np.empty((0, len(CHANNELS)), "<f4")], 0
    for start_s, packed in rows:
        try:
            unpacker = zlib.decompressobj()
            part = np.frombuffer(unpacker.decompress(packed, _MOST_BYTES + 1), "<f4").reshape(len(CHANNELS), -1).T
        except (zlib.error, ValueError, TypeError):
            part = None
        if part is None or not unpacker.eof:
            damaged += 1
        else:
            times.append(start_s + STEP_S * np.arange(len(part)))
            parts.append(part)
    times_s, values = np.concatenate(times), np.vstack(parts).astype(float)
    order = np.argsort(-np.nan_to_num(np.abs(values[:, ROLL]), nan=-1.0), kind="stable")
    times_s, first = np.unique(times_s[order], return_index=True)
    return Samples(times_s, values[order[first]], damaged)


def _sum_up(connection: sqlite3.Connection, start_s: int, new: list[Stretch]) -> None:
    """The half hour's row is made anew with each write, so that a crash does not lose it."""
    times_s, values, _ = _joined(connection.execute(_STRETCHES, (start_s, start_s + HALF_HOUR_S)).fetchall())
    measured = Measured.of(start_s, times_s, values)
    row = connection.execute(f"{_SELECTED} WHERE start_s = ?", (start_s,)).fetchone()
    old = HalfHour.from_row(row) if row else None
    judged = next((each.judged for each in new if measured.at_s in each.times_s), (old or new[0]).judged)
    marks = ", ".join("?" * len(COLUMNS))
    connection.execute(f"REPLACE INTO half_hours VALUES ({marks})", HalfHour(measured, judged).row)
