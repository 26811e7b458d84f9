"""The water round an end that lies near land, cell by cell, and where such an end joins it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats, Integers
from shipguide.base.errors import InputError
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.graph import Graph
from shipguide.guidance.routing.geography.shore import COLUMN_NM, ROW_NM, cell_centres, cells_of
from shipguide.sea import coast
from shipguide.sea.forecast import position_text

REACHES_NM = (36.0, 120.0)  # the second serves where the first leaves the end far from water that leads out
NEAR_NM = 3.0
HALF_CELL_NM = 0.36  # along its diagonal


@dataclass(frozen=True, eq=False)
class Harbours:
    """The centres of the wet `cells`, and the `steps` between them as two indices and a length.

    The `exits` that lie among them are in the `exit_cells`, and `is_sea` tells the cells from which one is reached.
    """

    cells: Integers
    points: Complexes
    away_nm: Floats  # from the nearest end
    steps: tuple[Integers, Integers, Floats]
    exits: Integers
    exit_cells: Integers
    is_sea: NDArray[np.bool_]

    @classmethod
    def of(cls, ends: Complexes, exits: Complexes, waived_nm: float) -> "Harbours":
        water = cls._within(ends, np.full(len(ends), REACHES_NM[0]), exits)
        afloat = np.concatenate([water.points[water.is_sea], exits])
        is_far = np.array([_away_nm(afloat, end).min(initial=np.inf) > min(NEAR_NM, waived_nm + 1) for end in ends])
        return cls._within(ends, np.take(REACHES_NM, is_far), exits) if is_far.any() else water

    def joining(self, end: complex, afloat: Complexes, name: str, waived_nm: float) -> tuple[int, float]:
        """The nearest of the places afloat, and the miles to it if the end is ashore or in water with no way out."""
        away_nm = _away_nm(afloat, end)
        own = np.flatnonzero(self.cells[self.is_sea] == cells_of(np.array([end]))[0])
        if len(own):
            return int(own[0]), 0.0
        if away_nm.min(initial=np.inf) > max(waived_nm, HALF_CELL_NM):
            place = position_text(*(each[0] for each in plane.positions(np.array([end]))))
            raise InputError(
                f"{name}, {place}, is on land or too near it, with no open water within {waived_nm:g} NM. Of rivers "
                "and lakes only a few are known: give the pilot station"
            )
        return int(away_nm.argmin()), float(away_nm.min())

    @classmethod
    def _within(cls, ends: Complexes, reaches_nm: Floats, exits: Complexes) -> "Harbours":
        cells = np.sort(np.concatenate([_wet_cells(*each) for each in zip(cells_of(ends), reaches_nm, strict=True)]))
        cells = cells[np.diff(cells, prepend=-1) > 0]
        points, own = cell_centres(cells), np.arange(len(cells))

        def index(wanted: Integers) -> Integers:
            found = np.searchsorted(cells, wanted)
            return np.where(np.append(cells, -1)[found] == wanted, found, -1)

        east, west, south = index(cells + 1), index(cells - 1), index(cells + coast.COLUMNS)
        slants = (np.where((side >= 0) & (south >= 0), side[south], -1) for side in (east, west))
        others, widths = np.concatenate([east, south, *slants]), COLUMN_NM[cells // coast.COLUMNS]
        lengths = np.concatenate([widths, np.full(len(cells), ROW_NM), *[np.hypot(widths, ROW_NM)] * 2])
        steps = np.tile(own, 4)[others >= 0], others[others >= 0], lengths[others >= 0]
        exit_cells = index(cells_of(exits))
        inside = np.flatnonzero(exit_cells >= 0)
        is_sea = np.isfinite(Graph.of(len(cells), *steps[:2], np.zeros(len(steps[0]))).costs_from(exit_cells[inside]))
        away_nm = np.min([_away_nm(points, end) for end in ends], axis=0)
        return cls(cells, points, away_nm, steps, inside, exit_cells[inside], is_sea)


def _wet_cells(centre: int, reach_nm: float) -> Integers:
    width_nm = COLUMN_NM[centre // coast.COLUMNS]
    rows, columns = (np.arange(-(count := int(reach_nm / size)), count + 1) for size in (ROW_NM, width_nm))
    is_near = np.hypot(rows[:, None] * ROW_NM, columns * width_nm) <= reach_nm
    cells = (centre + rows[:, None] * coast.COLUMNS + columns)[is_near].astype(np.int32)
    return cells[np.searchsorted(coast.shores(), cells, "right") % 2 == 0]


def _away_nm(points: Complexes, end: complex) -> Floats:
    """True only nearby."""
    return np.abs(plane.beside(points, end) - end) * plane.scale_nm(np.array(end))
