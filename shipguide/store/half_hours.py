"""The record's samples, and the figures that are kept of each half hour."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from shipguide.base.constants import Floats
from shipguide.formats.strict_json import iso_text
from shipguide.formats.tables.safe_csv import write_csv

STEP_S, HALF_HOUR_S = 0.5, 1800
CHANNELS = ("roll_deg", "pitch_deg", "heave_m", "course_deg", "speed_kn", "lat_deg", "lon_deg")
ROLL, PITCH, HEAVE, COURSE, SPEED, LAT, LON = range(len(CHANNELS))


@dataclass(frozen=True)
class Judged:
    """What the bridge made of one moment. What it did not know is None or empty."""

    verdict: str = "UNKNOWN"
    predicted_roll_deg: float | None = None  # the largest in three hours
    roll_limit_deg: float | None = None
    judged_hs_m: float | None = None  # of the highest sea that was judged
    given_hs_m: float | None = None  # the forecast's, or as it was typed
    sea: str = ""
    ship: str = ""
    loading: str = ""
    predicted_roll_std_deg: float | None = None


@dataclass(frozen=True)
class Measured:
    """Times are Unix times. Course, speed and position are those at `at_s`, the time of the largest roll."""

    start_s: int
    first_s: float
    last_s: float
    at_s: float
    roll_s: float  # for how long roll was heard
    largest_roll_deg: float | None  # from upright, positive to starboard
    roll_min_deg: float | None
    roll_max_deg: float | None
    roll_mean_deg: float | None
    roll_std_deg: float | None
    pitch_std_deg: float | None
    heave_std_m: float | None
    course_deg: float | None
    speed_kn: float | None
    lat_deg: float | None
    lon_deg: float | None

    @classmethod
    def of(cls, start_s: int, times_s: Floats, samples: Floats) -> "Measured":
        """`samples` is [time, channel], with at least one row."""
        at = int(np.nan_to_num(np.abs(samples[:, ROLL]), nan=-1.0).argmax())
        roll, pitch, heave = (each[~np.isnan(each)] for each in samples.T[:COURSE])
        figures = [samples[at, ROLL]]
        figures += [figure(roll) if len(roll) else math.nan for figure in (np.min, np.max, np.mean)]
        figures += [each.std() if len(each) else math.nan for each in (roll, pitch, heave)]
        known = [None if math.isnan(each) else round(float(each), 4) for each in (*figures, *samples[at, COURSE:])]
        return cls(start_s, float(times_s[0]), float(times_s[-1]), float(times_s[at]), STEP_S * len(roll), *known)


@dataclass(frozen=True)
class HalfHour:
    """`judged` is as it stood when the largest roll came."""

    measured: Measured
    judged: Judged

    @classmethod
    def from_row(cls, row: tuple[Any, ...]) -> "HalfHour":
        count = len(fields(Measured))
        return cls(Measured(*row[:count]), Judged(*row[count:]))

    @property
    def row(self) -> tuple[Any, ...]:
        return (*astuple(self.measured), *astuple(self.judged))

    @property
    def document(self) -> dict[str, Any]:
        """For JSON, under the time of its start."""
        return {"time": utc_text(self.measured.start_s), **dict(zip(COLUMNS[4:], self.row[4:], strict=True))}


COLUMNS = tuple(field.name for kind in (Measured, Judged) for field in fields(kind))


def utc_text(time_s: float) -> str | None:
    return iso_text(datetime.fromtimestamp(time_s, UTC))


def write_half_hours(half_hours: Iterable[HalfHour], path: Path) -> None:
    """As CSV. Raises `InputError` if it cannot."""
    headings = ("start_utc", "first_utc", "last_utc", "largest_roll_utc", *COLUMNS[4:])
    rows = (each.row for each in half_hours)
    write_csv(path, [headings, *((*map(utc_text, row[:4]), *row[4:]) for row in rows)])
