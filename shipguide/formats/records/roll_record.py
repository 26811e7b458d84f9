"""Records of roll against time, from CSV, xlsx or columns of text.

A file holds several records if it has several roll columns, a column of run names, or a time that starts again.
The limits of size are those of `table_sheet`.
"""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError, require_range
from shipguide.formats.records.durations import SECONDS, clock_s
from shipguide.formats.tables.numbers import looks_numeric
from shipguide.formats.tables.table import Column, Found, Table, name_key, read_table

MAX_ROLL_DEG = 360.0
MAX_RECORDS = 100_000
GAP_STEPS = 3.5  # a longer wait between samples is a gap, and is never bridged

_SECONDS = SECONDS | {"utc": 1.0}
TIME = Column(
    "time",
    "t",
    "elapsed",
    "elapsed time",
    "seconds",
    "timestamp",
    "datetime",
    "utc",
    "zeit",
    "tid",
    "time_s",
    units=_SECONDS,
)
ROLL = Column("roll", "roll angle", "phi", "φ", "rolling", "heel", "heel angle", "eta4", "rollwinkel")
RUN = Column("run", "record", "realisation", "realization", "seed", "trial")

ROLL_LIKE = re.compile(r"(?<![a-z])(roll|phi|heel)|φ", re.IGNORECASE)
_NOT_AN_ANGLE = re.compile(r"rate|vel|acc|dot|period|moment|/\s*s|_s$|phi\d?d+(?![a-z])", re.IGNORECASE)
_OTHER_MOTION = re.compile(r"pitch|yaw|heave|sway|surge|wave|theta|psi|rudder", re.IGNORECASE)
_RADIANS = re.compile(r"(?<![a-z])rad(ians?)?(?![a-z])", re.IGNORECASE)
_DEGREES = re.compile(r"(?<![a-z])(deg(rees?)?|grad)(?![a-z])|°", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class RollRecord:
    """Finite samples at ascending times. Steps may be uneven, and there may be gaps: see `stretches`."""

    origin: str  # the file and column, for messages
    time_s: Floats
    roll_deg: Floats
    unit_is_known: bool = True  # false if degrees are only assumed
    assumed: tuple[str, ...] = ()  # sentences for the user

    @property
    def step_s(self) -> float:
        """The usual time between samples."""
        return float(np.median(np.diff(self.time_s)))

    def stretches(self) -> list["RollRecord"]:
        """The parts between gaps, each at even steps."""
        step, parts = self.step_s, []
        cuts = np.flatnonzero(np.diff(self.time_s) > GAP_STEPS * step) + 1
        for time, roll in zip(np.split(self.time_s, cuts), np.split(self.roll_deg, cuts), strict=True):
            if len(time) > 1:
                even = np.linspace(time[0], time[-1], max(round((time[-1] - time[0]) / step), 1) + 1)
                parts.append(replace(self, time_s=even, roll_deg=np.interp(even, time, roll)))
        return parts


def read_roll_records(
    path: Path,
    column: str | None = None,
    *,
    radians: bool | None = None,
    rate_hz: float | None = None,
    time_column: str | None = None,
    assumed_rate_hz: float | None = None,
) -> list[RollRecord]:
    """Every record in the file. A column is given by its heading or its number from 1, or else guessed.

    With `radians` None the heading decides, and degrees are assumed if it is silent. `rate_hz` is for a file with
    no time column. Without it such a file is refused, unless there is an `assumed_rate_hz`.
    """
    named = [Column(name) for name in (column, time_column) if name and not name.isdecimal()]
    table = read_table(path, [*named, TIME, ROLL])
    return roll_records_of(
        table, column, radians=radians, rate_hz=rate_hz, time_column=time_column, assumed_rate_hz=assumed_rate_hz
    )


def roll_records_of(
    table: Table,
    column: str | None = None,
    *,
    radians: bool | None = None,
    rate_hz: float | None = None,
    time_column: str | None = None,
    assumed_rate_hz: float | None = None,
) -> list[RollRecord]:
    """As `read_roll_records`, for a table in hand."""
    origin, assumed = table.sheet.origin, []
    clock = _time_column(table, time_column, rate_hz)
    if clock is None:
        if rate_hz is None and assumed_rate_hz and not _may_hold_times(table):
            rate_hz = assumed_rate_hz
            assumed.append(f"{origin} has no time column: {rate_hz:g} sample per second is assumed (--rate).")
        if rate_hz is None:
            raise InputError(f"{origin}: has no time column; give the samples per second (--rate), or name the column")
        require_range("the sampling rate", rate_hz, 1e-3, 1e5, "Hz")
        time: Floats = np.arange(len(table), dtype=float) / rate_hz
    else:
        time = _times(table, clock)
        if rate_hz is not None:
            assumed.append(f"{origin} has a time column, so the given rate is not used.")
    run = table.find(RUN)
    taken = {each.index for each in (clock, run) if each}
    columns = [_named(table, column)] if column else _roll_columns(table, taken)
    runs = _runs(table, time, clock, run)
    if len(runs) * len(columns) > MAX_RECORDS:
        raise InputError(f"{origin}: holds more than {MAX_RECORDS:,} records, which is the limit")
    records = []
    for index in columns:
        name = f"{origin}, column " + (f"'{table.headings[index]}'" if table.headings else str(index + 1))
        roll, is_known = _angles(table, index, radians)
        notes = [*assumed, *([] if is_known else [f"{name} states no unit: degrees are assumed."])]
        for number, rows in enumerate(runs, 1):
            rows = rows[np.isfinite(roll[rows])]
            if len(rows) > 1:
                record = RollRecord(name + f", record {number}" * (len(runs) > 1), time[rows], roll[rows], is_known)
                records.append(replace(record, assumed=(*notes, *_gaps(record))))
    if not records:
        raise InputError(f"{origin}: holds no record of two or more samples")
    return records


def _gaps(record: RollRecord) -> list[str]:
    steps = np.diff(record.time_s)
    gaps = steps[steps > GAP_STEPS * record.step_s]
    return [f"{record.origin}: {len(gaps)} gap(s), {gaps.sum():.4g} s in all, are left out."] if len(gaps) else []


def _named(table: Table, name: str) -> int:
    if name in table.headings:
        return table.headings.index(name)
    if name.isdecimal() and len(name) < 6 and 1 <= int(name) <= table.width:
        return int(name) - 1
    whole = [n for n, heading in enumerate(table.headings) if name_key(heading) == name_key(name)]
    if len(whole) == 1:
        return whole[0]
    try:
        return table.require(Column(name, f"{name} deg", f"{name} rad")).index
    except InputError as error:
        hint = "".join(f". Did you mean '{each}'?" for each in get_close_matches(name, table.headings, n=1))
        raise InputError(f"{error}{hint}") from error


def _time_column(table: Table, name: str | None, rate_hz: float | None) -> Found | None:
    if name:
        index = _named(table, name)
        heading = table.headings[index] if table.headings else ""
        unit = re.search(r"[\W_](\w+?)\W*$", heading.lower())
        return Found(index, factor=_SECONDS.get(unit[1], 1.0) if unit else 1.0)
    if table.headings:
        return table.find(TIME)
    return Found(0) if table.width > 1 and rate_hz is None else None


def _may_hold_times(table: Table) -> bool:
    """Whether some column holds clock times or only ever rises, as a time under an unknown heading would."""
    top = replace(table, rows=table.rows[:200])
    for index in range(table.width):
        if ":" in top.texts(index)[0]:
            return True
        with suppress(InputError):
            if (np.diff(top.numbers(index)) > 0).all():
                return True
    return False


def _roll_columns(table: Table, taken: set[int]) -> list[int]:
    free = [n for n in range(table.width) if n not in taken]
    if not table.headings:
        return free
    angles = [n for n in free if table.headings[n] and not _NOT_AN_ANGLE.search(table.headings[n])]
    plain = Column("roll", "roll deg", "roll rad", "phi", "phi deg", "phi rad")
    for fits in (plain.match, ROLL.match, ROLL_LIKE.search):
        if found := [n for n in angles if fits(table.headings[n])]:
            # The same angle in two units is one record; "roll (run 1)" and "roll (run 2)" are two.
            unnumbered = {n: re.sub(r"[\d._ ]+", "", table.headings[n]) for n in angles}
            alike = [n for n in angles if unnumbered[n] == unnumbered[found[0]] and (n in found or fits == plain.match)]
            return found if fits == ROLL_LIKE.search else alike
    stems = {re.sub(r"\d+", "", table.headings[n]) for n in angles}
    if (
        len(stems) == 1 and angles == free and not _OTHER_MOTION.search(stems.pop())
    ):  # the only column, or "run 1", "run 2", ...
        return angles
    present = ", ".join(table.headings)[:300]
    raise InputError(f"{table.sheet.origin}: name the column of roll (--column); the columns are {present}")


def _times(table: Table, column: Found) -> Floats:
    cells = table.texts(column)
    if looks_numeric(cells[0]) or ":" not in cells[0]:
        return table.numbers(column)
    seconds = np.empty(len(cells))
    for row, cell in enumerate(cells):
        try:
            if (of_day_s := clock_s(cell)) is not None:
                seconds[row] = of_day_s
            else:
                moment = datetime.datetime.fromisoformat(cell)
                seconds[row] = moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()
        except ValueError as error:
            raise InputError(
                f"{table.place(row, column)}: '{cell[:40]}' is not a time; use seconds, 12:30:05 or 2024-01-31 12:30:05"
            ) from error
    if clock_s(cells[0]) is not None:
        seconds[1:] += 86_400 * np.cumsum(np.diff(seconds) < -80_000)  # past midnight
    return seconds - seconds[0]


def _runs(table: Table, time: Floats, clock: Found | None, run: Found | None) -> list[np.ndarray]:
    """The rows of each record, in order of time."""
    rows, steps = np.arange(len(time)), np.diff(time)
    if run is not None:
        names = np.unique(table.texts(run), return_index=True, return_inverse=True)
        first = names[1][names[2]]
        rows = np.argsort(first, kind="stable")
        starts = np.diff(first[rows]) != 0
    elif len(steps) and (steps < 0).all():  # newest first
        return [rows[::-1]]
    else:
        starts = (steps < 0) & (time[1:] <= time[0] + 0.01 * np.ptp(time))
    wrong = np.flatnonzero((np.diff(time[rows]) <= 0) & ~starts)
    if len(wrong):
        before, row = rows[wrong[0]], rows[wrong[0] + 1]
        cause = "repeats" if time[row] == time[before] else "goes back"
        raise InputError(f"{table.place(int(row), clock)}: the time {cause}; each sample must follow the one before")
    return np.split(rows, np.flatnonzero(starts) + 1)


def _angles(table: Table, index: int, radians: bool | None) -> tuple[Floats, bool]:
    """Degrees, NaN where missing, and whether the unit is known."""
    heading = table.headings[index] if table.headings else ""
    stated = True if _RADIANS.search(heading) else False if _DEGREES.search(heading) else None
    if None not in (radians, stated) and radians != stated:
        wanted = "radians" if radians else "degrees"
        raise InputError(f"{table.sheet.origin}: the heading '{heading}' says that the column is not in {wanted}")
    values = table.numbers(index, allow_missing=True)
    factor = math.degrees(1) if radians or stated else 1.0
    beyond = np.flatnonzero(np.abs(values) > MAX_ROLL_DEG / factor)
    if len(beyond):
        raise InputError(
            f"{table.place(int(beyond[0]), index)}: {values[beyond[0]]:g} {'rad' if factor > 1 else 'degrees'} is no "
            "roll angle; check the unit, and leave a missing sample empty"
        )
    return factor * values, (radians, stated) != (None, None)


def all_assumed(records: Sequence[RollRecord]) -> tuple[str, ...]:
    """What was assumed of these records, each sentence once."""
    return tuple(dict.fromkeys(sentence for record in records for sentence in record.assumed))
