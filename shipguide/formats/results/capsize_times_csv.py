"""Each run's time to capsize as CSV. A survivor has the length of the run, and `capsized` 0: its time is censored."""

from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.formats.tables.safe_csv import write_columns

COLUMNS = ("time_to_capsize_s", "capsized")


def write_times(path: Path, times_s: Floats, duration_s: float) -> None:
    """Times are infinite for survivors."""
    columns = (np.minimum(times_s, duration_s), np.isfinite(times_s).astype(float))
    write_columns(path, dict(zip(COLUMNS, columns, strict=True)), ["%.2f", "%d"])
