"""A source whose seas are a list, each with its time and place: a station, several, a grid or a track."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import lru_cache

import numpy as np

from shipguide.base.constants import Floats
from shipguide.sea.forecast import NoForecastError, Position
from shipguide.sea.places import STATION_REACH_NM, Anywhere, Grid, Places, Scattered, Weights, distances_nm
from shipguide.sea.sampled.samples import BlankStepError, Sample, Source

MAX_TRACK_REACH_NM = 300.0  # half a day's run
MAX_GRID_STEP_DEG = 5.0
KEPT_SAMPLES = 256  # a passage asks for the same rows many times


class RowSource(Source):
    """`positions` is [row, (lat, lon)]. `repeats` lists pairs of rows of one time and place; the first is used."""

    def __init__(
        self,
        origin: str,
        kind: str,
        times: Sequence[datetime] | None,
        positions: Floats | None,
        sample: Callable[[int], Sample | None],
        count: int,
    ) -> None:
        self.origin, self.kind, self._sample = origin, kind, lru_cache(KEPT_SAMPLES)(sample)
        self.times = sorted(set(times or ()))
        steps = {time: step for step, time in enumerate(self.times)}
        self._rows: list[dict[Position | None, int]] = [{} for _ in range(max(len(self.times), 1))]
        self.repeats: list[tuple[int, int]] = []
        places = [None] * count if positions is None else [(lat, lon) for lat, lon in positions.tolist()]
        for row, place in enumerate(places):
            if (first := self._rows[steps[times[row]] if times else 0].setdefault(place, row)) != row:
                self.repeats.append((first, row))
        self._all = [place for place in dict.fromkeys(places) if place is not None]
        self.needs_position = any(len(rows) > 1 for rows in self._rows)
        self._grid = _grid(self._all) if self.needs_position else None
        self.grid = self._grid[0] if self._grid else None
        whole = self._grid[0] if self._grid else Scattered(*np.array(self._all).T) if self._all else Anywhere()
        self.area, self.positions = whole.area, whole.positions
        if len(self._all) > 1 and not self.needs_position:
            self.area = "a track, " + self.area.split(" in ")[-1]

    def sample(self, position: Position | None, step: int) -> Sample:
        rows = self._rows[step]
        places: Places = self._grid[0] if self._grid else Anywhere()
        nodes: Sequence[Position | None] = self._grid[1] if self._grid else [*rows]
        if self._all and not self._grid:
            lats, lons = np.array(nodes).T
            places = Scattered(lats, lons, reach_nm=self._reach_nm(step))
        weights = places.require(position, self.origin)
        samples = [self._sample(rows[nodes[node]]) if nodes[node] in rows else None for node, _ in weights]
        return blended(places, position, weights, samples, self.origin)

    def _reach_nm(self, step: int) -> float:
        """Along a track, a sea is needed as far as the next position."""
        if self.needs_position:
            return STATION_REACH_NM
        lats, lons = np.array([next(iter(rows)) for rows in self._rows[max(step - 1, 0) : step + 2]]).T
        run = distances_nm(next(iter(self._rows[step])) or (0.0, 0.0), lats, lons).max()
        return min(STATION_REACH_NM + float(run), MAX_TRACK_REACH_NM)


def blended(
    places: Places, position: Position | None, weights: Weights, samples: Sequence[Sample | None], origin: str
) -> Sample:
    """As `Places.blended`. A station with no sea at one step has missed it, and is not land."""
    try:
        return places.blended(position, weights, samples, origin)
    except NoForecastError as absence:
        if places.positions or places.count == 1:
            cause = str(absence).replace("ice or masked", "ice, masked or marked as bad")
            raise BlankStepError(absence.kind, cause) from absence
        raise


def _grid(positions: list[Position]) -> tuple[Grid, list[Position]] | None:
    """If the positions fill at least half of an even grid. The rest of it is land."""
    lats, lons = (np.unique(axis) for axis in np.array(positions).T)
    if min(len(lats), len(lons)) < 2 or 2 * len(positions) <= len(lats) * len(lons):
        return None
    around = np.sort(np.diff(np.unique(lons % 360.0), append=(lons % 360.0).min() + 360.0))[:-1]
    for steps in (np.diff(lats), around):
        if not steps.size or steps.max() > min(1.1 * steps.min(), MAX_GRID_STEP_DEG):
            return None
    return Grid(lats, lons), [(lat, lon) for lat in lats.tolist() for lon in lons.tolist()]
