"""The depth of the sea, as far as it changes the waves: ETOPO5, at 5′. It knows no shoals, and no keel clearance.

Depths are rounded down to a few steps, so that a moving ship's seldom changes. Land within 15 NM of the shore has the
depth of the water next to it. From 250 m, and farther inland, the grid has none.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Floats
from shipguide.base.errors import require_range
from shipguide.base.folders import shipped


def depth_at(lat: float, lon: float) -> float | None:
    """The depth [m] at a position, or None for deep water."""
    require_range("the latitude", lat, -90.0, 90.0, "degrees")
    require_range("the longitude", lon, -360.0, 360.0, "degrees")
    grid, per_degree = _grid()
    row, column = min(round((lat + 90.0) * per_degree), len(grid) - 1), round(lon * per_degree) % grid.shape[1]
    return float(grid[row, column]) or None


def depths_at(lats: Floats, lons: Floats) -> Floats:
    """The same for arrays, with infinity for deep water. Longitudes may run on past the date line."""
    grid, per_degree = _grid()
    rows, columns = (np.rint(each * per_degree).astype(int) for each in (lats + 90.0, lons))
    found = grid[rows.clip(0, len(grid) - 1), columns % grid.shape[1]]
    return np.where(found > 0, found, np.inf)


@cache
def _grid() -> tuple[NDArray[np.uint8], int]:
    with np.load(shipped("resources") / "depth" / "depth.npz") as stored:
        return stored["depths_m"], int(stored["per_degree"])
