"""Distances from land and banks, straight from the runs along the rows of the land's cells."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.base.folders import shipped
from shipguide.guidance.routing import plane
from shipguide.sea import coast

BLOCK = 12  # cells each way, for which the least distance is stored
TOLERANCE_NM = 0.03
ROW_NM = 59.7 / coast.PER_DEGREE  # at the least
COLUMN_NM = 60.1 / coast.PER_DEGREE * np.sin(np.pi * (np.arange(coast.ROWS) + 0.5) / coast.ROWS)  # by row
STEPS_NM = np.array([0.1, 0.5, 1.0, 2.0, 3.5, 5.0, 7.0, 10.0, 14.0, 20.0, 30.0, 50.0, 70.0, 100.0])  # of clearance
NET_FILE = shipped("resources") / "waters" / "net.npz"
_AT_ONCE = 50_000  # rows
_PARTS = 6  # into which a doubtful piece of a line is cut


@dataclass(frozen=True, eq=False)
class Shore:
    """`edges` are as `coast.shores`, with the banks as land. `least_nm` is by block of cells."""

    edges: NDArray[np.int32]
    least_nm: NDArray[np.uint8]

    @classmethod
    def of(cls, bank_edges: NDArray[np.int32], least_nm: NDArray[np.uint8]) -> "Shore":
        """The banks must not overlap the land."""
        edges = np.insert(coast.shores(), np.searchsorted(coast.shores(), bank_edges), bank_edges)
        return cls(edges, least_nm)

    def distances_nm(self, points: Complexes, exact_nm: float) -> Floats:
        """0 ashore. They are true up to `exact_nm`, and beyond it they may be too small."""
        rows, columns = coast.in_cells(*plane.positions(points))
        blocks = (rows / BLOCK).astype(int), (columns / BLOCK).astype(int) % self.least_nm.shape[1]
        found = self.least_nm[blocks].astype(float)
        near, reach = np.flatnonzero(found < exact_nm), int(exact_nm / ROW_NM) + 1
        offsets, count = np.arange(-reach, reach + 1, dtype=np.int32)[:, None], _AT_ONCE // reach
        for first in range(0, len(near), count):
            some = near[first : first + count]
            found[some] = np.minimum(self._nearest_nm(rows[some], columns[some], offsets), exact_nm)
        return found

    def is_clear(self, starts: Complexes, ends: Complexes, clearance_nm: Floats | float) -> NDArray[np.bool_]:
        """For rhumb lines. Each is cut up until the open water round the ends of every piece covers that piece."""
        clear, lines = np.ones(len(starts), bool), np.arange(len(starts))
        wanted_nm = np.broadcast_to(clearance_nm, clear.shape)
        while len(lines):
            lengths = plane.longest_nm(starts, ends)
            counts = np.ceil(lengths / 1.2).clip(2, _PARTS).astype(int)
            pieces, shares = coast.divided(counts)
            points, lines = starts[pieces] + (ends - starts)[pieces] * shares, lines[pieces]
            off_nm = self.distances_nm(points, 1.2 * wanted_nm[lines].max() + 1.5)
            clear[lines[off_nm < wanted_nm[lines] - 1e-6]] = False
            least_nm = least_between_nm(off_nm[:-1], off_nm[1:], (lengths / counts)[pieces[:-1]])
            is_doubtful = (shares[:-1] < 1) & clear[lines[:-1]] & (least_nm < wanted_nm[lines[:-1]] - TOLERANCE_NM)
            starts, ends, lines = points[:-1][is_doubtful], points[1:][is_doubtful], lines[:-1][is_doubtful]
        return clear

    def clearances_nm(self, starts: Complexes, ends: Complexes, most_nm: Floats) -> Floats:
        """The largest of `STEPS_NM` that each line keeps, up to `most_nm`. It is 0 if the line keeps none."""
        found = np.zeros(len(starts))
        for step_nm in STEPS_NM[::-1]:
            rest = np.flatnonzero((found == 0) & (most_nm >= step_nm))
            found[rest[self.is_clear(starts[rest], ends[rest], step_nm)]] = step_nm
        return found

    def _nearest_nm(self, rows: Floats, columns: Floats, offsets: NDArray[np.int32]) -> Floats:
        """A row runs on into the next, so across the date line the land is seen one row out of place."""
        own, whole = rows.astype(np.int32), columns.astype(np.int32)
        others = (own + offsets).clip(0, coast.ROWS - 1)
        cells = others * coast.COLUMNS + whole
        after = np.searchsorted(self.edges, cells, "right")
        part = (columns - whole).astype(np.float32)
        west, east = cells - self.edges.take(after - 1, mode="clip"), self.edges.take(after, mode="clip") - cells
        across = np.minimum(np.abs(west + part), east - part) * (1 - after % 2) * COLUMN_NM[(own + others) // 2]
        along = (np.abs(others + (0.5 - rows)) - 0.5).clip(0.0) * ROW_NM
        return np.sqrt((across**2 + along**2).min(axis=0))


@cache
def shore() -> Shore:
    with np.load(NET_FILE) as stored:
        return Shore.of(stored["bank_runs"].cumsum(dtype=np.int32), stored["least_nm"])


def land() -> Shore:
    """Without the banks."""
    return Shore(coast.shores(), shore().least_nm)


def cells_of(points: Complexes) -> Integers:
    rows, columns = coast.in_cells(*plane.positions(points))
    return rows.astype(np.int32) * coast.COLUMNS + columns.astype(np.int32)


def cell_centres(cells: Integers) -> Complexes:
    rows, columns = np.divmod(cells, coast.COLUMNS)
    return plane.to_plane(90 - (rows + 0.5) / coast.PER_DEGREE, (columns + 0.5) / coast.PER_DEGREE - 180)


def least_between_nm(first_nm: Floats, last_nm: Floats, lengths_nm: Floats) -> Floats:
    """How near the shore can be to a line whose ends are so far from it: where the circles round its ends meet."""
    foot = (first_nm**2 - last_nm**2 + lengths_nm**2) / (2 * lengths_nm + 1e-12)
    meet = np.sqrt((first_nm**2 - foot**2).clip(0.0))
    return np.where((foot > 0) & (foot < lengths_nm), meet, np.minimum(first_nm, last_nm))
