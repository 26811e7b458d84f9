"""A record of motion as CSV: one line of column names, then one line per instant."""

from collections.abc import Mapping
from pathlib import Path

from shipguide.base.constants import Floats
from shipguide.formats.tables.safe_csv import write_columns

TIME = "time_s"
SIGNALS = ("wave_m", "roll_deg", "lateral_acceleration_g")


def write_motion(path: Path, time_s: Floats, signals: Mapping[str, Floats]) -> None:
    """Write the file whole or not at all. Time has fixed decimals, so its steps stay even in a long record."""
    write_columns(path, {TIME: time_s, **signals}, ["%.6f", *["%.6g"] * len(signals)])
