"""A route, and its rhumb-line and great-circle legs on the WGS 84 ellipsoid."""

import math
import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property, lru_cache

from geographiclib.geodesic import Geodesic
from geographiclib.geodesicline import GeodesicLine

MILE_M = 1852.0
MAX_LATITUDE_DEG = 89.9  # a course has no meaning at the pole
SAME_PLACE_NM = 1e-3
# Before the name of a route that has been judged, by its verdict.
MARKS = {"acceptable": "", "marginal": "MARGINAL", "avoid": "NOT SAFE", "unknown": "NOT KNOWN TO BE SAFE"}

_EARTH = Geodesic.WGS84
_ECCENTRICITY = math.sqrt(_EARTH.f * (2 - _EARTH.f))
_ALONG_A_PARALLEL_DEG = 1e-6
_MARKED = re.compile(rf"(?:({'|'.join(filter(None, MARKS.values()))})(?:[ :_-]+|$))*")

Position = tuple[float, float]  # latitude and longitude [degrees], north and east positive


def wrapped_deg(lon_deg: float) -> float:
    """From −180 to 180."""
    return math.remainder(lon_deg, 360.0)


def split_mark(name: str) -> tuple[str, str]:
    """The verdict's mark that a name begins with, if any, and the name without marks."""
    rest = _MARKED.sub("", name, count=1)
    return next((mark for mark in MARKS.values() if mark and rest != name and name.startswith(mark)), ""), rest


def marked(name: str, mark: str, between: str = ": ") -> str:
    """The name with this mark in place of any that it had."""
    return between.join(filter(None, (mark, split_mark(name)[1])))


@dataclass(frozen=True)
class Waypoint:
    """`great_circle` and `speed_kn` are of the leg that leads here, as in RTZ. Times are UTC."""

    lat: float
    lon: float
    name: str = ""
    great_circle: bool = False
    speed_kn: float | None = None
    eta: datetime | None = None
    etd: datetime | None = None
    stay_h: float = 0.0
    keeps_etd: bool = False  # she waits for the ETD, so the stay is only what the planned speeds leave
    rtz_index: int | None = None  # which waypoint of the route's `rtz` it is, from 0, even if it has been moved


@dataclass(frozen=True)
class Leg:
    """The shorter way round between two places. The ship waits `wait_h` before she sets out on it.

    If she waits for a stated time, that is `due`, and `wait_h` is only as planned.
    """

    start: Position
    end: Position
    great_circle: bool = False
    speed_kn: float | None = None
    wait_h: float = 0.0
    number: int = 1  # in the route, from 1
    due: datetime | None = None

    def wait_from(self, arrived: datetime) -> float:
        """The hours that she waits, if she reaches its start then."""
        if self.due is None or not self.wait_h:
            return self.wait_h
        return max((self.due - arrived) / timedelta(hours=1), 0.0)

    @property
    def length_nm(self) -> float:
        return (self._geodesic.s13 if self.great_circle else self._rhumb[0]) / MILE_M

    def at(self, run_nm: float) -> tuple[float, float, float]:
        """Latitude, longitude and true course at a distance from the start."""
        if self.great_circle:
            found = self._geodesic.Position(run_nm * MILE_M)
            lat, lon, course = found["lat2"], found["lon2"], found["azi2"] % 360.0
        else:
            course = self._rhumb[1]
            lat, lon = rhumb_end(self.start, course, run_nm)
        if run_nm <= 0 or run_nm >= self.length_nm:  # exactly, for a waypoint on the edge of a forecast's grid
            lat, lon = self.start if run_nm <= 0 else self.end
        return lat, lon, course

    def part(self, from_nm: float, to_nm: float) -> "Leg":
        wait_h = self.wait_h if from_nm <= 0 else 0.0
        return replace(self, start=self.at(from_nm)[:2], end=self.at(to_nm)[:2], wait_h=wait_h)

    def points(self, spacing_nm: float = 30.0) -> list[Position]:
        """Both ends, and enough between them to draw it with straight lines."""
        count = max(math.ceil(self.length_nm / spacing_nm), 1)
        return [self.start, *(self.at(self.length_nm * n / count)[:2] for n in range(1, count)), self.end]

    @cached_property
    def _geodesic(self) -> GeodesicLine:
        return _EARTH.InverseLine(*self.start, *self.end)

    @cached_property
    def _rhumb(self) -> tuple[float, float]:
        """Length [m] and course, by Mercator sailing."""
        (first, _), (last, _) = self.start, self.end
        north = math.copysign(_EARTH.Inverse(first, 0.0, last, 0.0)["s12"], last - first)
        east = math.radians(wrapped_deg(self.end[1] - self.start[1])) * _mean_parallel_m(first, last, north)
        return math.hypot(north, east), math.degrees(math.atan2(east, north)) % 360.0


@dataclass(frozen=True)
class Route:
    """`assumed` lists what the file left open, and how it was read. `unused` is what it holds of no bearing.

    `rtz` is the whole RTZ document that it comes from. Whatever changes a route hands that on untouched, and the
    writer works out how much of it is still true.
    """

    name: str
    waypoints: tuple[Waypoint, ...]
    assumed: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    rtz: str = field(default="", repr=False)

    @property
    def departure(self) -> datetime | None:
        first = self.waypoints[0]
        return first.etd or (first.eta and first.eta + timedelta(hours=first.stay_h))

    @property
    def last_stay_h(self) -> float:
        """After the arrival. The last waypoint may be repeated to give it."""
        there = self.waypoints[self.legs[-1].number :] if self.legs else ()
        times = [time for each in there for time in (each.eta, each.etd) if time]
        return max(sum(each.stay_h for each in there), (max(times) - min(times)) / timedelta(hours=1) if times else 0.0)

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """With the route's own speeds, or those that its times imply. A repeated waypoint makes no leg."""
        legs, wait_h = [], 0.0
        for number, (last, here) in enumerate(zip(self.waypoints, self.waypoints[1:], strict=False), 1):
            wait_h += last.stay_h if number > 1 else 0.0
            leg = Leg((last.lat, last.lon), (here.lat, here.lon), here.great_circle, here.speed_kn, wait_h, number)
            left, arrived = last.etd or last.eta, here.eta or here.etd
            hours = (arrived - left).total_seconds() / 3600 if left and arrived else 0.0
            hours -= (0.0 if last.etd else last.stay_h) + (0.0 if here.eta else here.stay_h)
            if leg.length_nm < SAME_PLACE_NM:
                wait_h += max(hours, 0.0)
                continue
            leg = replace(leg, due=last.etd) if last.keeps_etd else leg
            legs.append(replace(leg, speed_kn=leg.length_nm / hours) if leg.speed_kn is None and hours > 0 else leg)
            wait_h = 0.0
        return tuple(legs)

    @property
    def length_nm(self) -> float:
        return sum(leg.length_nm for leg in self.legs)


def rhumb_end(start: Position, course_deg: float, run_nm: float) -> Position:
    """Where a steady course leads. It must not reach the pole."""
    north, east = (run_nm * MILE_M * part(math.radians(course_deg)) for part in (math.cos, math.sin))
    lat = _meridian(start[0]).Position(north, Geodesic.LATITUDE)["lat2"]
    lat = start[0] if abs(north) < 1e-6 else lat
    return lat, wrapped_deg(start[1] + math.degrees(east / _mean_parallel_m(start[0], lat, north)))


@lru_cache(maxsize=8)
def _meridian(lat_deg: float) -> GeodesicLine:
    return _EARTH.Line(lat_deg, 0.0, 0.0, Geodesic.LATITUDE | Geodesic.DISTANCE_IN)


def isometric_latitude(lat_deg: float) -> float:
    """Mercator's ordinate [rad]: the meridional parts."""
    lat = math.radians(lat_deg)
    return math.asinh(math.tan(lat)) - _ECCENTRICITY * math.atanh(_ECCENTRICITY * math.sin(lat))


def _mean_parallel_m(first_deg: float, last_deg: float, north_m: float) -> float:
    """Metres of departure to a radian of longitude, on a rhumb line between two latitudes."""
    if abs(last_deg - first_deg) > _ALONG_A_PARALLEL_DEG:
        return abs(north_m / (isometric_latitude(last_deg) - isometric_latitude(first_deg)))
    lat = math.radians(first_deg)
    return _EARTH.a * math.cos(lat) / math.sqrt(1 - (_ECCENTRICITY * math.sin(lat)) ** 2)
