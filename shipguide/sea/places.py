"""The nodes of a forecast that surround a position, with their weights."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from operator import neg

import numpy as np

from shipguide.base.angles import signed_deg
from shipguide.base.constants import Floats, Integers
from shipguide.base.errors import InputError
from shipguide.sea.forecast import NoForecastError, Position, position_text
from shipguide.sea.sampled.samples import NO_POSITION, Sample, blend

STATION_REACH_NM = 30.0  # a station stands for the sea so far from it
WINDOW = 24  # nodes each way, which a reader keeps of a field that it has unpacked
_ON_NODE = 2e-3  # of a cell; coordinates are stored in single precision

Weights = list[tuple[int, float]]


def distances_nm(position: Position, lats: Floats, lons: Floats) -> Floats:
    """By great circle."""
    lat, others, turn = math.radians(position[0]), np.radians(lats), np.radians(lons - position[1])
    haversine = np.sin((others - lat) / 2) ** 2 + math.cos(lat) * np.cos(others) * np.sin(turn / 2) ** 2
    return 120 * np.degrees(np.arcsin(np.sqrt(haversine.clip(0.0, 1.0))))


class Places(ABC):
    """Nodes are numbered in the order of the file's values."""

    area: str
    positions: tuple[Position, ...] = ()
    count: int
    _last: tuple[Position | None, Weights] = None, [(0, 1.0)]  # every step and member asks for the same position

    @abstractmethod
    def weights(self, position: Position) -> Weights:
        """Empty outside the area."""

    @abstractmethod
    def near(self, node: int) -> Integers:
        """The nodes around one."""

    def remark(self, position: Position | None, node: int) -> tuple[Position | None, tuple[str, ...]]:
        """Where a station is, and what its use assumes."""
        return None, ()

    def require(self, position: Position | None, origin: str) -> Weights:
        asked, weights = self._last
        if position != asked:
            weights = [(0, 1.0)] if position is None else self.weights(position)
            self._last = position, weights
        if position is not None and not weights:
            raise NoForecastError("outside", f"{origin}: {position_text(*position)} is outside its area, {self.area}")
        return weights

    def blended(
        self, position: Position | None, weights: Weights, samples: Sequence[Sample | None], origin: str
    ) -> Sample:
        """The sea between nodes, of which those with no sample are land. So is a position that is nearest to one."""
        wet = [(sample, weight) for sample, (_, weight) in zip(samples, weights, strict=True) if sample is not None]
        if len(wet) < len(weights) and max((each[1] for each in wet), default=-1) < max(w for _, w in weights) - 1e-9:
            where = position_text(*position) if position else "its position"
            raise NoForecastError(
                "land", f"{origin}: {where} is land, ice or masked in this file: the sea there is unknown, not calm"
            )
        station, notes = self.remark(position, weights[0][0])
        if len(wet) < len(weights):
            notes += ("The position is next to land or ice: only the nodes at sea are used.",)
        sample = blend(wet)
        if not notes and station == sample.position:
            return sample
        return replace(sample, notes=sample.notes + notes, position=station)


def _bracket(axis: list[float], value: float) -> Weights:
    """On an axis that rises or falls."""
    if len(axis) == 1:
        return [(0, 1.0)] if abs(value - axis[0]) < 0.01 else []
    above = bisect_left(axis, value) if axis[-1] > axis[0] else bisect_left(axis, -value, key=neg)
    low = min(max(above - 1, 0), len(axis) - 2)
    share = float((value - axis[low]) / (axis[low + 1] - axis[low]))
    if abs(share - round(share)) < _ON_NODE and round(share) in (0, 1):
        return [(low + round(share), 1.0)]
    return [(low, 1 - share), (low + 1, share)] if 0 < share < 1 else []


def _box(south: float, north: float, west: float, east: float, is_round: bool) -> str:
    (low, left), (high, right) = position_text(south, west).split(), position_text(north, east).split()
    return f"{low} to {high}, " + ("all longitudes" if is_round else f"{left} to {right}")


class Grid(Places):
    """Rows of latitude by columns of longitude. It may cross Greenwich or the date line, or go all the way round."""

    def __init__(self, lats: Floats, lons: Floats) -> None:
        self._lats, lons = np.asarray(lats, float), np.asarray(lons, float)
        steps = np.diff(self._lats)
        if not (lats.size and lons.size and np.isfinite(lons).all() and (np.abs(self._lats) <= 90.001).all()):
            raise InputError("its latitudes or longitudes are not valid")
        if not ((steps > 0).all() or (steps < 0).all()):
            raise InputError("its latitudes are not in order")
        self._width, self.count = len(lons), len(lats) * len(lons)
        east, columns = np.unique(lons.round(6) % 360.0, return_index=True)
        gaps = np.diff(east, append=east[0] + 360.0)
        is_round = len(east) > 2 and gaps.max() < 1.5 * np.median(gaps)
        order = np.roll(np.arange(len(east)), -1 - int(gaps.argmax()))  # the area begins after the widest gap
        self._columns, self._lons = columns[order], (east[order] - east[order[0]]) % 360.0 + east[order[0]]
        if is_round:
            self._columns, self._lons = (
                np.append(self._columns, self._columns[0]),
                np.append(self._lons, self._lons[0] + 360),
            )
        self.area = _box(self._lats.min(), self._lats.max(), self._lons[0], self._lons[-1], is_round)

    def weights(self, position: Position) -> Weights:
        lats, lons, stored = self._as_lists
        west = lons[0] - 0.01
        lon = (position[1] - west) % 360.0 + west
        rows, columns = _bracket(lats, position[0]), _bracket(lons, lon) or _bracket(lons, lon + 360.0)
        return [(row * self._width + stored[n], up * across) for row, up in rows for n, across in columns]

    @cached_property
    def _as_lists(self) -> tuple[list[float], list[float], list[int]]:
        return self._lats.tolist(), self._lons.tolist(), self._columns.tolist()

    @property
    def axes(self) -> tuple[Floats, Floats]:
        """The latitudes and the longitudes, both rising. The longitudes start from 0 to 360, and may run on past it."""
        return np.sort(self._lats), self._lons

    def nearest(self, lats: Floats, lons: Floats) -> Integers:
        """The node nearest to each latitude by each longitude, or −1 outside the area."""
        order, west = np.argsort(self._lats), self._lons[0] - 0.01
        rows, columns = (
            np.interp(asked, [axis[0] - 0.01, *axis, axis[-1] + 0.01], [0, *range(len(axis)), len(axis) - 1], -1, -1)
            .round()
            .astype(int)
            for asked, axis in ((lats, self._lats[order]), ((lons - west) % 360.0 + west, self._lons))
        )
        nodes = order[rows, None] * self._width + self._columns[columns]
        return np.where((rows[:, None] < 0) | (columns < 0), -1, nodes)

    def near(self, node: int) -> Integers:
        (row, column), span = divmod(node, self._width), np.arange(-WINDOW, WINDOW + 1)
        rows = np.arange(max(row - WINDOW, 0), min(row + WINDOW + 1, len(self._lats)))
        return (rows[:, None] * self._width + np.unique((column + span) % self._width)).ravel()


class Scattered(Places):
    """Stations, or the nodes of a reduced, projected or unstructured grid. The nearest one answers."""

    def __init__(
        self, lats: Floats, lons: Floats, *, is_grid: bool = False, reach_nm: float = STATION_REACH_NM
    ) -> None:
        self._lats, self._lons = np.asarray(lats, float).ravel(), np.asarray(lons, float).ravel()
        known = np.isfinite(self._lats) & np.isfinite(self._lons)  # a model may mask its nodes on land
        lats, lons = (self._lats, self._lons) if known.all() else (self._lats[known], self._lons[known])
        if not (lats.size and (np.abs(lats) <= 90.001).all()):
            raise InputError("its latitudes or longitudes are not valid")
        self.count, self._is_grid, self._reach_nm = len(self._lats), is_grid and len(lats) > 4, reach_nm
        if not self._is_grid:
            self.positions = tuple(zip(lats.tolist(), signed_deg(lons).tolist(), strict=True))
        if len(lats) <= 4:
            self.area = f"within {reach_nm:.0f} nm of " + " or ".join(position_text(*each) for each in self.positions)
        else:
            lons = min((lons % 360, signed_deg(lons)), key=np.ptp)
            box = _box(lats.min(), lats.max(), lons.min(), lons.max(), bool(np.ptp(lons) > 355))
            self.area = box if self._is_grid else f"{len(lats)} stations in {box}"

    @cached_property
    def _by_latitude(self) -> tuple[Integers, Floats]:
        order = np.argsort(self._lats)
        order = order[np.isfinite(self._lats + self._lons)[order]]
        return order, self._lats[order]

    def _around(self, position: Position, count: int) -> tuple[Integers, Floats]:
        """The nearest nodes in order, and their distances."""
        order, lats = self._by_latitude
        for band in (1.0, 5.0, 181.0):
            low, high = np.searchsorted(lats, [position[0] - band, position[0] + band])
            distances = distances_nm(position, lats[low:high], self._lons[order[low:high]])
            if (distances < 60 * band).sum() >= count:
                break
        nearest = np.argsort(distances)[:count]
        return order[low:high][nearest], distances[nearest]

    def weights(self, position: Position) -> Weights:
        (node,), (distance,) = self._around(position, 1)
        reach = self._reach_nm
        if self._is_grid:  # half a cell's diagonal, with some to spare
            reach = 0.75 * self._around((self._lats[node], self._lons[node]), 5)[1][-1]
        return [(int(node), 1.0)] if distance <= reach else []

    def near(self, node: int) -> Integers:
        return np.arange(max(node - WINDOW**2, 0), min(node + WINDOW**2, self.count))

    def remark(self, position: Position | None, node: int) -> tuple[Position | None, tuple[str, ...]]:
        if self._is_grid:
            return None, ("The grid is not one of even latitudes and longitudes: the nearest node is used.",)
        station = float(self._lats[node]), float(signed_deg(self._lons[node]))
        if position is None:
            return station, (f"No position is given: the sea holds only within {self._reach_nm:.0f} NM of the file's.",)
        away = distances_nm(position, self._lats[node], self._lons[node]) > 1
        return station, ("The sea is that of the file's nearest position, not of the one asked for.",) * bool(away)


class Anywhere(Places):
    """A file that names no position."""

    area, count = NO_POSITION, 1

    def weights(self, position: Position) -> Weights:
        return [(0, 1.0)]

    def near(self, node: int) -> Integers:
        return np.array([0])
