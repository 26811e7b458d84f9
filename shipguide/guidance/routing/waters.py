"""Where a route may go: clear of the coast and of closed areas. It knows no depths."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from geographiclib.geodesic import Geodesic
from numpy.typing import NDArray
from scipy.spatial import KDTree

from shipguide.base.constants import Complexes, Floats
from shipguide.base.errors import InputError, require_range
from shipguide.guidance.routing import plane
from shipguide.guidance.voyage.route import MILE_M, Position
from shipguide.sea.coast import is_land, land_rings
from shipguide.sea.forecast import position_text

MAX_LATITUDE_DEG = 80.0
CLEARANCE_RANGE_NM = (0.5, 100.0)
MAX_WAIVED_NM = 200.0
MAX_CLOSED_AREAS, MAX_CORNERS = 100, 1_000
TOUCH_NM = 0.1  # kept from the coast even where the clearance is waived, and from a closed area
_TOLERANCE_NM = 0.04
_ALL_THE_WORLD_NM = 25_000.0  # as a span
_MOST_POINTS = 100_000  # on the borders of closed areas; longer ones are kept further from

Lines = tuple[Complexes, Complexes]


@dataclass(frozen=True)
class ClosedArea:
    """Its corners in order, joined by rhumb lines the shorter way round."""

    corners: tuple[Position, ...]
    name: str = ""

    def __post_init__(self) -> None:
        require_range("the number of a closed area's corners", len(set(self.corners)), 3, MAX_CORNERS)
        for lat, lon in self.corners:
            require_range("the latitude of a closed area", lat, -90.0, 90.0, "degrees")
            require_range("the longitude of a closed area", lon, -360.0, 360.0, "degrees")
        if abs(self.ring[-1] - self.ring[0]) > 1:
            raise InputError("a closed area must not go round the pole")

    @classmethod
    def box(cls, south: float, north: float, west: float, east: float, name: str = "") -> "ClosedArea":
        """Eastwards from `west` to `east`."""
        width = (east - west) % 360.0
        if south >= north or not width:
            raise InputError("a closed box is SOUTH,NORTH,WEST,EAST, with south below north and west apart from east")
        lons = [west, math.remainder(west + width / 2, 360.0), east]
        return cls((*((south, lon) for lon in lons), *((north, lon) for lon in reversed(lons))), name)

    @classmethod
    def circle(cls, lat: float, lon: float, radius_nm: float, name: str = "") -> "ClosedArea":
        """A polygon that holds the circle."""
        require_range("the latitude of a closed area", lat, -90.0, 90.0, "degrees")
        require_range("the radius of a closed area", radius_nm, 0.1, 3000.0, "nm")
        reach_m = radius_nm * MILE_M / math.cos(math.radians(4.0))
        corners = (Geodesic.WGS84.Direct(lat, lon, bearing, reach_m) for bearing in range(0, 360, 5))
        return cls(tuple((each["lat2"], each["lon2"]) for each in corners), name)

    @property
    def ring(self) -> Complexes:
        """Clockwise, as the coastline's are."""
        lats, lons = np.array([*self.corners, self.corners[0]], float).T
        ring = plane.to_plane(lats, np.unwrap(lons, period=360.0))
        return ring if (ring[:-1].conj() * ring[1:]).imag.sum() < 0 else ring[::-1]

    def holds(self, point: complex) -> bool:
        ring = self.ring
        ring = ring - point - 2 * math.pi * round((ring.real.min() + ring.real.max() - 2 * point.real) / (4 * math.pi))
        return bool(np.abs(ring).min() < 1e-9 or abs(np.angle(ring[1:] / ring[:-1]).sum()) > math.pi)


@dataclass(frozen=True)
class Bounds:
    """The clearance from land is waived within `waived_nm` of either end. Closed areas never are."""

    clearance_nm: float = 5.0
    waived_nm: float = 30.0
    closed: tuple[ClosedArea, ...] = ()
    has_land: bool = True

    def __post_init__(self) -> None:
        require_range("the clearance from land", self.clearance_nm, *CLEARANCE_RANGE_NM, "nm")
        require_range("the distance from the ends without clearance", self.waived_nm, 0.0, MAX_WAIVED_NM, "nm")
        require_range("the number of closed areas", len(self.closed), 0, MAX_CLOSED_AREAS)


class _Shore:
    """Lines, as points so close together that the distance to them is nearly that to the lines."""

    def __init__(self, lines: Lines, spacing_nm: float) -> None:
        self._gap_nm = spacing_nm / 2
        self._tree = KDTree(plane.in_space(plane.points_along(*lines, spacing_nm)), 32, False, balanced_tree=False)

    def distances_nm(self, places: Floats, most_nm: float) -> Floats:
        """Never more than the true ones."""
        found = self._tree.query(places, distance_upper_bound=most_nm + self._gap_nm)[0]
        return np.sqrt(np.maximum(np.minimum(found, most_nm + self._gap_nm) ** 2 - self._gap_nm**2, 0.0))


class Waters:
    """The sea whose distances from the two `ends` add up to at most `span_nm`."""

    def __init__(self, ends: Complexes, bounds: Bounds, span_nm: float) -> None:
        self.ends, self.bounds, self.span_nm, self._foci = ends, bounds, span_nm, plane.in_space(ends)
        coast, places, lengths = _coast()
        away = np.array([plane.apart_nm(places, focus) for focus in self._foci]) - lengths
        within = (away.sum(axis=0) < span_nm + 2 * bounds.clearance_nm + 20) & bounds.has_land
        near = within & (away.min(axis=0) < bounds.waived_nm + bounds.clearance_nm)
        self._coast, self._near = ((coast[0][which], coast[1][which]) for which in (within, near))
        rings = [np.empty(1, complex), *(area.ring for area in bounds.closed)]
        self._borders = np.concatenate([each[:-1] for each in rings]), np.concatenate([each[1:] for each in rings])
        self._border_nm = max(TOUCH_NM, plane.longest_nm(*self._borders).sum() / _MOST_POINTS)
        self._far_shore = _Shore(self._coast, min(max(bounds.clearance_nm / 2.5, 0.4), 4.0))
        self._near_shore, self._closed = _Shore(self._near, TOUCH_NM), _Shore(self._borders, self._border_nm)

    def room_nm(self, points: Complexes, most_nm: float = 1.0) -> Floats:
        """How far each point could move and stay allowed, up to about `most_nm`. Negative where it is not allowed.

        It does not tell land from sea: a track that starts at sea and always has room never crosses the coast.
        """
        places, clearance = plane.in_space(points), self.bounds.clearance_nm + _TOLERANCE_NM
        away = np.array([plane.apart_nm(places, focus) for focus in self._foci])
        room = self._far_shore.distances_nm(places, most_nm + clearance) - clearance
        waived = self.bounds.waived_nm - away.min(axis=0)
        if (near := waived > 0).any():
            off = self._near_shore.distances_nm(places[near], most_nm + TOUCH_NM) - TOUCH_NM
            room[near] = np.maximum(room[near], np.minimum(off, waived[near]))
        if self.bounds.closed:
            room = np.minimum(room, self._closed.distances_nm(places, most_nm + self._border_nm) - self._border_nm)
        poleward = 60 * (MAX_LATITUDE_DEG + 0.1 - np.abs(plane.positions(points)[0]))
        return np.minimum(room, np.minimum((self.span_nm - away.sum(axis=0)) / 2, poleward))

    def is_clear(self, starts: Complexes, ends: Complexes) -> NDArray[np.bool_]:
        """For rhumb lines. Each is halved until its pieces lie within the room round their middles."""
        clear, lines = np.abs((ends - starts).real) < math.pi, np.arange(len(starts))
        while len(lines):
            middles, reach = (starts + ends) / 2, plane.longest_nm(starts, ends) / 2
            room = self.room_nm(middles, min(reach.max(), 150.0) + _TOLERANCE_NM)
            clear[lines[room < 0]] = False
            split = clear[lines] & (room + _TOLERANCE_NM < reach)
            starts, ends = np.append(starts[split], middles[split]), np.append(middles[split], ends[split])
            lines = np.tile(lines[split], 2)
        return clear

    def corners(self) -> Complexes:
        """Points just off the capes and corners, round which a shortest way bends."""
        found = []
        for lines, off_nm in (
            (self._coast, 1.1 * self.bounds.clearance_nm + 2 * TOUCH_NM),
            (self._near, 3 * TOUCH_NM),
            (self._borders, 3 * self._border_nm),
        ):
            points = _off_corners(lines, off_nm)
            points = points[self.room_nm(points) > 0]
            found.append(points[np.unique((plane.in_space(points) / off_nm * 2).round(), True, axis=0)[1]])
        points, middle = np.concatenate(found), self.ends.real.mean()
        return points - 2 * math.pi * np.round((points.real - middle) / (2 * math.pi))


def enters(closed: tuple[ClosedArea, ...], places: list[Position]) -> bool:
    """Whether the rhumb lines through these places touch any of the areas."""
    lats, lons = np.array(places).T
    points = plane.to_plane(lats, np.unwrap(lons, period=360.0))
    waters = Waters(points[[0, -1]], Bounds(closed=closed, has_land=False), _ALL_THE_WORLD_NM)
    return any(area.holds(points[0]) for area in closed) or not waters.is_clear(points[:-1], points[1:]).all()


def afloat(end: complex, bounds: Bounds, what: str) -> complex:
    """The end itself, or the nearest water if the coastline has it ashore, as it has many a harbour."""
    ends = np.array([end, end])
    where = f"{what}, {position_text(*(each[0] for each in plane.positions(ends)))},"
    reach_nm = np.append(0.0, np.geomspace(0.2, max(bounds.waived_nm, 0.2), 60))[:, None]
    around = (end + reach_nm / plane.scale_nm(ends)[0] * np.exp(2j * math.pi * np.arange(48) / 48)).ravel()[47:]
    for area in bounds.closed:
        if area.holds(end):
            raise InputError(f"{what} lies in the closed area{f' {area.name!r}' * bool(area.name)}")
    if not bounds.has_land:
        return end
    waters = Waters(ends, bounds, 2 * bounds.waived_nm + 2)
    free = around[waters.room_nm(around) > np.where(around == end, 0.0, TOUCH_NM)]
    if len(free) and not is_land(*plane.positions(free[:1]))[0]:
        return complex(free[0])
    lats, lons = plane.positions(free)
    wet = free[~is_land(np.round(lats * 500) / 500, lons)] if len(free) else free  # rows of 0.12 nm are quicker
    if not len(wet):
        raise InputError(f"{where} is on land or too near it, with no open water within {bounds.waived_nm:g} NM")
    return complex(wet[0])


@cache
def _coast() -> tuple[Lines, Floats, Floats]:
    """Its lines, with their starts in space and their lengths."""
    rings = [plane.to_plane(ring[:, 1], ring[:, 0]) for ring in land_rings()]
    starts, ends = np.concatenate([each[:-1] for each in rings]), np.concatenate([each[1:] for each in rings])
    real = (starts != ends) & (np.abs(plane.positions(starts)[0]) < MAX_LATITUDE_DEG + 4)
    starts, ends = starts[real], ends[real]
    return (starts, ends), plane.in_space(starts), plane.longest_nm(starts, ends)


def _off_corners(lines: Lines, off_nm: float) -> Complexes:
    """Land lies to the right of the lines, so a cape is a turn to the right. A loose end is gone all round."""
    starts, ends = (each[lines[0] != lines[1]] for each in lines)
    headings = (ends - starts) / np.abs(ends - starts)
    turns = np.where(ends == np.roll(starts, -1), np.angle(np.roll(headings, -1) / headings), -2 * math.pi)
    ends, headings, turns = ends[turns < 0], headings[turns < 0], turns[turns < 0]
    corner, shares = plane.divided(np.ceil(-turns / 0.7).astype(int))
    return ends[corner] + 1j * headings[corner] * np.exp(1j * shares * turns[corner]) * off_nm / plane.scale_nm(
        ends[corner]
    )
