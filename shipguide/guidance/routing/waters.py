"""Where a route may go: clear of land and banks, and out of closed areas and of ice. It knows no depths."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from geographiclib.geodesic import Geodesic
from numpy.typing import NDArray

from shipguide.base.constants import Complexes, Floats
from shipguide.base.errors import InputError, require_range
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.geography.narrows import Narrows, Size, all_narrows, narrows_named
from shipguide.guidance.routing.geography.shore import TOLERANCE_NM, shore
from shipguide.guidance.voyage.route import MILE_M, Position

MAX_LATITUDE_DEG = 80.0
CLEARANCE_RANGE_NM = (0.5, 100.0)
MAX_WAIVED_NM = 200.0
MAX_CLOSED_AREAS, MAX_CORNERS = 100, 1_000
TOUCH_NM = 0.1  # kept from a closed area
_BARRIER_DEG = 0.004  # the thickness of what shuts a strait
_PAIRS_AT_ONCE = 1_000_000
# The edges of polar waters and of the usual winter ice, eastwards from the date line: about the Polar Code's limits,
# with Hudson Bay, the Labrador coast, the White Sea, the Sea of Okhotsk and the Weddell Sea's ice besides.
_NORTHERN_ICE = (
    *((59.5, -180), (58, -172), (57.5, -160), (58.5, -157.5), (62, -156), (62, -97), (50.5, -96), (50.5, -66)),
    *((51.2, -58), (50.9, -57), (51, -53), (55, -50), (58, -48), (58, -42), (64.6, -35.5), (67.05, -26.5), (70.8, -9)),
    *((73.5, 19), (72, 35), (70, 40), (66, 41), (60, 45), (60, 133), (53, 134.5), (49.3, 140), (46.8, 142.3)),
    *((44, 143), (44.2, 146), (45.6, 149), (47.8, 153), (51, 156.5), (53.5, 158), (56, 163), (59.5, 170), (59.5, 180)),
)
_SOUTHERN_ICE = ((-60, -180), (-60, -55), (-55, -30), (-55, 30), (-60, 60), (-60, 180))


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

    @classmethod
    def named(cls, name: str) -> "ClosedArea":
        """The one that shuts a canal or strait. Raises `InputError`, with the known names, for any other name."""
        return _barrier(narrows_named(name))

    @cached_property
    def ring(self) -> Complexes:
        """Clockwise."""
        ring = plane.line_through([*self.corners, self.corners[0]])
        return ring if (ring[:-1].conj() * ring[1:]).imag.sum() < 0 else ring[::-1]

    def holds(self, point: complex) -> bool:
        ring = self.ring
        ring = ring - point - 2 * math.pi * round((ring.real.min() + ring.real.max() - 2 * point.real) / (4 * math.pi))
        return bool(np.abs(ring).min() < 1e-9 or abs(np.angle(ring[1:] / ring[:-1]).sum()) > math.pi)

    def is_touched(self, starts: Complexes, ends: Complexes) -> NDArray[np.bool_]:
        """Whether each rhumb line comes within `TOUCH_NM` of its border."""
        ring, touched = self.ring, np.zeros(len(starts), bool)
        gaps = TOUCH_NM / plane.scale_nm(ring[:-1])
        middles, spans = plane.beside((starts + ends) / 2, (ring.real.min() + ring.real.max()) / 2), (ends - starts) / 2
        size = complex(np.ptp(ring.real), np.ptp(ring.imag)) / 2
        centre = complex(ring.real.min(), ring.imag.min()) + size
        for turn in (0.0, -2 * math.pi, 2 * math.pi)[: 3 if size.real > math.pi / 2 else 1]:
            near = np.flatnonzero(_overlap(middles + turn - centre, spans, size, gaps.max()))
            for some in np.array_split(near, 1 + len(near) * len(ring) // _PAIRS_AT_ONCE) if len(near) else ():
                apart = middles[some, None] + turn - (ring[:-1] + ring[1:]) / 2
                lines, sides = np.nonzero(_overlap(apart, spans[some, None], np.diff(ring) / 2, gaps))
                middle, span = middles[some[lines]] + turn, spans[some[lines]]
                is_close = plane.between(middle - span, middle + span, ring[sides], ring[sides + 1]) < gaps[sides]
                touched[some[lines[is_close]]] = True
        return touched

    def off_corners(self) -> Complexes:
        """Points just outside its corners, in order, round which a shortest way bends."""
        ring = self.ring[np.append(True, np.diff(self.ring) != 0)]
        headings = np.diff(ring) / np.abs(np.diff(ring))
        turns = np.angle(np.roll(headings, -1) / headings)
        turns = np.where(turns > math.pi - 1e-6, -math.pi, turns)
        counts = np.where(turns < -0.5, 3, turns < 0)
        corners = np.repeat(np.arange(len(turns)), counts)
        shares = np.where(counts[corners] == 1, 0.5, (np.arange(len(corners)) - np.searchsorted(corners, corners)) / 2)
        outwards = 1j * headings[corners] * np.exp(1j * shares * turns[corners])
        return ring[corners + 1] + outwards * 3 * TOUCH_NM / plane.scale_nm(ring[corners + 1])


@dataclass(frozen=True)
class Bounds:
    """Within `waived_nm` of an end that lacks the clearance from land, it is waived. Closed areas never are.

    A ship of this `size` is kept out of the canals and straits that are too small for her.
    """

    clearance_nm: float = 5.0
    waived_nm: float = 30.0
    closed: tuple[ClosedArea, ...] = ()
    polar_waters: bool = False
    size: Size = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        require_range("the clearance from land", self.clearance_nm, *CLEARANCE_RANGE_NM, "nm")
        require_range("the distance from the ends without clearance", self.waived_nm, 0.0, MAX_WAIVED_NM, "nm")
        require_range("the number of closed areas", len(self.closed), 0, MAX_CLOSED_AREAS)

    @cached_property
    def too_small(self) -> dict[Narrows, ClosedArea]:
        """The passages that do not take her, and what shuts each."""
        return {each: _barrier(each) for each in all_narrows() if not each.takes(self.size)}

    def has_room(self, points: Complexes) -> NDArray[np.bool_]:
        """Whether each keeps the clearance and is out of the ice. It may lie in a closed area."""
        wanted_nm = self.clearance_nm + TOLERANCE_NM
        return (shore().distances_nm(points, wanted_nm) >= wanted_nm) & ~self.is_icy(points)

    def is_icy(self, points: Complexes) -> NDArray[np.bool_]:
        north, south = (np.interp(plane.beside(points, 0.0).real, edge.real, edge.imag) for edge in self._ice)
        return (points.imag > north) | (points.imag < south)

    def meets_ice(self, starts: Complexes, ends: Complexes) -> NDArray[np.bool_]:
        """For rhumb lines whose own ends are out of it."""
        found = np.zeros(len(starts), bool)
        for edge, sign in zip(self._ice, (1, -1), strict=True):
            near = np.flatnonzero(np.maximum(sign * starts.imag, sign * ends.imag) > np.abs(edge.imag).min())
            first, spans = plane.beside(starts[near], 0.0), (ends - starts)[near]
            corners = np.concatenate([edge[:-1] - 2 * math.pi, edge[:-1], edge + 2 * math.pi])
            low, high = np.sort([np.searchsorted(corners.real, each.real) for each in (first, first + spans)], axis=0)
            lines = np.repeat(np.arange(len(near)), high - low)
            passed = corners[low[lines] + np.arange(len(lines)) - np.searchsorted(lines, lines)] - first[lines]
            found[near[lines[sign * (passed.real / spans[lines].real * spans[lines].imag - passed.imag) > 0]]] = True
        return found

    def is_open(self, starts: Complexes, ends: Complexes) -> NDArray[np.bool_]:
        """Whether rhumb lines keep out of the ice and cross the border of nothing that is closed to her."""
        shut = self.is_icy(starts) | self.is_icy(ends) | self.meets_ice(starts, ends)
        for area in (*self.closed, *self.too_small.values()):
            shut |= area.is_touched(starts, ends)
        return ~shut & (np.abs((ends - starts).real) < math.pi)

    def is_clear(self, starts: Complexes, ends: Complexes) -> NDArray[np.bool_]:
        """Whether they are open, and keep the clearance."""
        clear = self.is_open(starts, ends)
        clear[clear] = shore().is_clear(starts[clear], ends[clear], self.clearance_nm + TOLERANCE_NM)
        return clear

    @cached_property
    def _ice(self) -> list[Complexes]:
        furthest = [[(sign * (MAX_LATITUDE_DEG + 0.1), lon) for lon in (-180, 180)] for sign in (1, -1)]
        edges = furthest if self.polar_waters else (_NORTHERN_ICE, _SOUTHERN_ICE)
        return [plane.to_plane(*np.array(edge, float).T) for edge in edges]


def enters(closed: tuple[ClosedArea, ...], places: list[Position]) -> bool:
    """Whether the rhumb lines through these places touch any of the areas."""
    points = plane.line_through(places)
    return any(area.holds(points[0]) or area.is_touched(points[:-1], points[1:]).any() for area in closed)


def narrows_on(points: Complexes) -> list[Narrows]:
    """The canals and straits that the rhumb lines through these points take, in order."""
    starts, ends, table = points[:-1], points[1:], all_narrows()
    centres, sizes = np.array([_extent(each) for each in table]).T[..., None]
    is_near = _overlap(plane.beside((starts + ends) / 2 - centres, 0.0), (ends - starts) / 2, sizes, 1e-4)
    met = {
        each: _barrier(each).is_touched(starts, ends) for each, near in zip(table, is_near, strict=True) if near.any()
    }
    return sorted((each for each in met if met[each].any()), key=lambda each: np.flatnonzero(met[each]).mean())


@cache
def _barrier(narrows: Narrows) -> ClosedArea:
    corners = narrows.across
    if len(corners) == 2:
        (lat, lon), (other_lat, other_lon) = corners
        north, east = (_BARRIER_DEG, 0.0) if abs(lon - other_lon) > abs(lat - other_lat) else (0.0, _BARRIER_DEG)
        corners += ((other_lat + north, other_lon + east), (lat + north, lon + east))
    return ClosedArea(corners, narrows.name)


@cache
def _extent(narrows: Narrows) -> tuple[complex, complex]:
    """The centre and the half diagonal of the box round its barrier."""
    ring = _barrier(narrows).ring
    low, high = complex(ring.real.min(), ring.imag.min()), complex(ring.real.max(), ring.imag.max())
    return (low + high) / 2, (high - low) / 2


def _overlap(apart: Complexes, one: Complexes, other: Complexes | complex, gap: Floats | float) -> NDArray[np.bool_]:
    """For two boxes with these half diagonals, whose centres are so far apart."""
    is_level = np.abs(apart.imag) <= np.abs(one.imag) + np.abs(other.imag) + gap
    return is_level & (np.abs(apart.real) <= np.abs(one.real) + np.abs(other.real) + gap)
