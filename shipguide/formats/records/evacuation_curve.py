"""An evacuation curve: a table of the time since the damage, and of how many have left the ship by then."""

from pathlib import Path

import numpy as np

from shipguide.assessment.fatalities import EvacuationCurve
from shipguide.base.errors import InputError
from shipguide.formats.records.durations import duration_column
from shipguide.formats.tables.table import Column, read_table

_HEADS = ("persons", "people", "pax")
TIME = duration_column("time", "t", "evacuation time", "elapsed")
EVACUATED = Column(
    "evacuated", units={"share": 1.0, "fraction": 1.0, "%": 1.0, "percent": 1.0, **dict.fromkeys(_HEADS, 1.0)}
)


def read_evacuation_curve(path: Path, persons: int | None = None) -> EvacuationCurve:
    """Units are never guessed: minutes taken for seconds would save everybody."""
    table = read_table(path, [TIME, EVACUATED])
    origin, clock, left = table.sheet.origin, table.require(TIME), table.require(EVACUATED)
    if not clock.unit:
        raise InputError(f"{origin}: column {clock.index + 1} states no unit; head it 'time [min]' or 'time [s]'")
    heading = table.headings[left.index].casefold()
    whole = 100 if "%" in heading or "percent" in heading else persons if left.unit.casefold() in _HEADS else 1
    if not whole:
        raise InputError(f"{origin}: counts persons, so the number on board is needed (--persons)")
    time_s, share = table.numbers(clock), table.numbers(left) / whole
    if len(table) < 2:
        raise InputError(f"{origin}: a curve needs two rows or more")
    order = np.argsort(time_s, kind="stable")
    time_s, share = time_s[order], share[order]
    units = "head the column 'evacuated [%]', 'evacuated [persons]' or 'evacuated [share]'"
    for wrong, column, cause in (
        (time_s < 0, clock, "the time is negative"),
        (np.diff(time_s, prepend=-1) == 0, clock, "the time repeats"),
        ((share < 0) | (share > 1), left, f"is not from 0 to {whole}; {units}"),
        (np.diff(share, prepend=0) < 0, left, "is less than at an earlier time; give all who have left by then"),
    ):
        if wrong.any():
            raise InputError(f"{table.place(int(order[wrong.argmax()]), column)}: {cause}")
    return EvacuationCurve(origin, time_s, share, table.unread([clock, left]))
