"""A column of roll in degrees: its unit, angles that wrap round at zero, and a logger's codes for no value."""

import math
import re

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.tables.table import Table

MAX_ROLL_DEG = 360.0

_RADIANS = re.compile(r"(?<![a-z])rad(ians?)?(?![a-z])", re.IGNORECASE)
_DEGREES = re.compile(r"(?<![a-z])(deg(rees?)?|grad)(?![a-z])|°", re.IGNORECASE)
_CODES = np.array(
    [float(f"{'9' * whole}.{'9' * decimals}") for whole in range(1, 8) for decimals in range(5)]
    + [limit / scale for limit in (32767, 32768, 65535) for scale in (1, 10, 100)]
)
_FILL = 1e20  # and beyond, as NetCDF and MATLAB write for none
_LEAST_SAMPLES = 10  # to tell what is out of place
_CODE_STEPS, _SPIKE_STEPS = 4.0, 8.0  # how many of the record's own largest steps a leap must be
_SPIKE_DEG = 30.0


def read_angles(
    table: Table, index: int, name: str, radians: bool | None, may_capsize: bool
) -> tuple[Floats, bool, list[str]]:
    """Degrees, NaN where missing; whether the unit is known; and what the user is to be told."""
    heading = table.headings[index] if table.headings else ""
    stated = True if _RADIANS.search(heading) else False if _DEGREES.search(heading) else None
    if None not in (radians, stated) and radians != stated:
        wanted = "radians" if radians else "degrees"
        raise InputError(f"{table.sheet.origin}: the heading '{heading}' says that the column is not in {wanted}")
    radians = stated if radians is None else radians
    values, notes = table.numbers(index, allow_missing=True), []
    coded = np.isin(np.abs(values), _CODES) | (np.abs(values) > _FILL)
    plain = values[np.isfinite(values) & ~coded]
    if _wraps(plain, math.tau) and not radians:
        if radians is not None:
            raise InputError(
                f"{name}: leaps between 0 and 6.28, as radians that wrap round do, but is said to be degrees"
            )
        radians = True
        notes.append(f"{name} states no unit, and leaps between 0 and 6.28: radians are assumed.")
    elif radians is None:
        notes.append(f"{name} states no unit: degrees are assumed.")
    turn = math.tau if radians else 360.0
    roll = values.copy()
    if _wraps(plain, turn) or (len(plain) and plain.min() > 0.75 * turn and plain.max() <= turn):
        roll[(values > turn / 2) & (values < 1.001 * turn)] -= turn
        notes.append(f"{name} runs from 0 to {'2π' if radians else '360°'}: the upper half is taken as negative roll.")
    roll = np.clip(roll, -_FILL, _FILL) * (360.0 / turn)
    if (odd := _out_of_place(roll, coded)).any():
        row = int(odd.argmax())
        if may_capsize and odd[np.flatnonzero(np.isfinite(roll))[-1]]:
            raise InputError(
                f"{table.place(len(odd) - 1 - int(odd[::-1].argmax()), index)}: {values[odd][-1]:g} may mean a capsize "
                "or no value; write the angle, or leave the cell empty"
            )
        roll[odd] = np.nan
        notes.append(
            f"{name}: {odd.sum():,} sample(s) that no roll leads to are taken as codes for no value, and left out. "
            f"The first is {values[row]:g} on line {table.sheet.lines[table.rows[row]]}."
        )
    if (beyond := np.abs(roll) > MAX_ROLL_DEG).any():
        raise InputError(
            f"{table.place(int(beyond.argmax()), index)}: {values[beyond.argmax()]:g} "
            f"{'rad' if radians else 'degrees'} is no roll angle; check the unit, and leave a missing sample empty"
        )
    if not may_capsize and 2 * (np.abs(roll) > 120).sum() > np.isfinite(roll).sum():
        raise InputError(f"{name}: lies near 180°, as from a sensor that is upside down; give the angle from upright")
    return roll, radians is not None, notes


def _wraps(values: Floats, turn: float) -> bool:
    """Whether they lie within one turn from zero, and leap from one end of it to the other but not through it."""
    if len(values) < 2 or values.min() < 0 or values.max() > 1.001 * turn:
        return False
    steps = np.abs(np.diff(values))
    if turn == 360.0:
        return bool((steps > 0.75 * turn).any())
    middle = np.abs(values - turn / 2) < turn / 4  # 1.6° to 4.7°, were they degrees
    return bool(len(values) >= _LEAST_SAMPLES and (steps > 0.9 * turn).any() and middle.mean() < 0.02)


def _out_of_place(roll: Floats, coded: np.ndarray) -> np.ndarray:
    """Runs of one value that the record leaps to and back from. A usual code may also stand at an end."""
    odd, rows = np.zeros(len(roll), bool), np.flatnonzero(np.isfinite(roll))
    plain = roll[rows][~coded[rows]]
    if len(plain) < _LEAST_SAMPLES:
        return odd
    starts = np.flatnonzero(np.diff(roll[rows], prepend=np.nan) != 0)
    levels, is_code = roll[rows[starts]], coded[rows[starts]]
    steps = np.abs(np.diff(levels[~is_code]))
    step = float(np.quantile(steps, 0.9)) if len(steps) else 0.0
    rise = np.diff(levels)
    into, out = np.append(np.nan, rise), np.append(-rise, np.nan)
    is_spike = (into * out > 0) & (np.minimum(np.abs(into), np.abs(out)) > max(_SPIKE_STEPS * step, _SPIKE_DEG))
    # A code is compared with the nearest plain samples, since two codes may stand side by side.
    places = np.flatnonzero(~is_code)
    after = np.searchsorted(places, np.arange(len(levels)))
    near = (levels[places[np.clip(each, 0, len(places) - 1)]] for each in (after - 1, after))
    leap = np.minimum(*(np.abs(levels - each) for each in near))
    is_odd = is_spike | (is_code & (leap > _CODE_STEPS * step) & (leap > 0.25 * np.abs(levels)))
    odd[rows] = np.repeat(is_odd, np.diff(starts, append=len(rows)))
    return odd
