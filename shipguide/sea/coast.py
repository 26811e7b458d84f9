"""The world's land. It knows no shoals, and has lakes and most rivers as land.

GLOBE's cells of 30″, about 1 km, say what is land. Natural Earth's outlines at 1:50 million are only for drawing.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Floats, Integers
from shipguide.base.folders import shipped

PER_DEGREE = 120
ROWS, COLUMNS = 180 * PER_DEGREE, 360 * PER_DEGREE
_SAMPLES_PER_CELL = 5


@cache
def land_rings() -> tuple[Floats, ...]:
    """Closed rings as [point, (longitude, latitude)]. Longitudes run on past ±180°, and a ring in a ring is water."""
    with np.load(shipped("resources") / "coastline" / "land.npz") as stored:
        points = np.cumsum(stored["steps"].T, axis=0) / stored["per_degree"]
        return tuple(np.split(points, np.cumsum(stored["counts"])[:-1]))


@cache
def shores() -> NDArray[np.int32]:
    """The cells at which land begins and ends by turns. Cells are numbered row after row, from 90°N 180°W."""
    with np.load(shipped("resources") / "waters" / "land.npz") as stored:
        return stored["run_bytes"].T.copy().view("<i4").ravel().cumsum(dtype=np.int32)


def in_cells(lats: Floats, lons: Floats) -> tuple[Floats, Floats]:
    """The row and the column, with their fractions."""
    return np.clip((90.0 - lats) * PER_DEGREE, 0, ROWS - 0.5), (lons + 180.0) % 360.0 * PER_DEGREE


def is_land(lats: Floats, lons: Floats) -> NDArray[np.bool_]:
    rows, columns = (each.astype(np.int32) for each in in_cells(lats, lons))
    return np.searchsorted(shores(), rows * COLUMNS + columns, "right") % 2 == 1


def divided(counts: Integers) -> tuple[Integers, Floats]:
    """For lines cut into so many equal parts: the line of each cut, and its share of the way. Both ends are cuts."""
    lines = np.repeat(np.arange(len(counts)), counts + 1)
    return lines, (np.arange(len(lines)) - (np.cumsum(counts + 1) - counts - 1)[lines]) / counts[lines]


def samples_along(track: Sequence[tuple[float, float]]) -> tuple[Floats, Floats, Floats]:
    """Several places to a cell on short straight lines through these (latitude, longitude), with their indices."""
    lats, lons = np.array(track, float).T
    lons, numbers = np.unwrap(lons, period=360.0), np.arange(len(lats))
    cells = np.hypot(np.diff(lats), np.diff(lons)) * PER_DEGREE
    at = np.add(*divided(np.ceil(_SAMPLES_PER_CELL * cells).astype(int).clip(1)))
    return np.interp(at, numbers, lats), np.interp(at, numbers, lons), at


def crosses_coast(track: Sequence[tuple[float, float]]) -> bool:
    """Whether short straight lines through these (latitude, longitude) pass from sea to land, or from land to sea."""
    ashore = is_land(*samples_along(track)[:2])
    return bool(ashore.any() and not ashore.all())
