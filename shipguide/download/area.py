"""The box of latitudes and longitudes that a forecast is cut to."""

import math
from dataclasses import dataclass

import numpy as np

from shipguide.base.angles import signed_deg
from shipguide.base.errors import InputError, require_range
from shipguide.guidance.voyage.route import Route

AROUND_NM = 300.0  # on each side of a route, which leaves room to go round a storm
MAX_AROUND_NM = 3000.0


@dataclass(frozen=True)
class Area:
    """In whole degrees. `west` is from −180 up to 180, and `east` is greater: past 180 across the date line."""

    south: int
    north: int
    west: int
    east: int

    @classmethod
    def of(cls, south: float, north: float, west: float, east: float) -> "Area":
        """The box that runs eastwards from `west` to `east`, widened to whole degrees."""
        for name, value, most in (("south", south, 90), ("north", north, 90), ("west", west, 360), ("east", east, 360)):
            require_range(f"the area's {name} edge", value, -most, most, "degrees")
        if south >= north:
            raise InputError(f"the area's south edge, {south:g}, is not south of its north edge, {north:g}")
        if west == east:
            raise InputError(f"the area's west and east edges are both {west:g}")
        width, left = min(east - west, 360.0) if east > west else (east - west) % 360.0 or 360.0, signed_deg(west)
        first, last = math.floor(left + 1e-9), math.ceil(left + width - 1e-9)
        return cls(math.floor(south), math.ceil(north), *((0, 360) if last - first >= 360 else (first, last)))

    @classmethod
    def around(cls, route: Route, distance_nm: float = AROUND_NM) -> "Area":
        """All that lies within a distance of the route's legs."""
        require_range("the distance around the route", distance_nm, 1.0, MAX_AROUND_NM, "nm")
        lats, lons = np.array([point for leg in route.legs for point in leg.points(120.0)]).T
        lons, up = np.unwrap(lons, period=360.0), distance_nm / 60
        across = up / np.cos(np.radians(np.minimum(np.abs(lats) + up, 85.0)))
        west, east = float((lons - across).min()), float((lons + across).max())
        edges = (0.0, 360.0) if east - west >= 359 else (signed_deg(west), signed_deg(east))
        return cls.of(max(lats.min() - up, -90.0), min(lats.max() + up, 90.0), *edges)

    @property
    def width(self) -> int:
        return self.east - self.west

    @property
    def edges(self) -> tuple[str, str, str, str]:
        """South, north, west and east, such as 25N and 80W."""
        west, east = (-180, 180) if self.width == 360 else (self.west, self.east - 360 * (self.east > 180))
        south, north = (f"{abs(lat)}{'S' if lat < 0 else 'N'}" for lat in (self.south, self.north))
        return south, north, f"{abs(west)}{'W' if west < 0 else 'E'}", f"{abs(east)}{'E' if east > 0 else 'W'}"

    def __str__(self) -> str:
        south, north, west, east = (f"{edge[:-1]}°{edge[-1]}" for edge in self.edges)
        return f"{south} to {north}, " + ("all longitudes" if self.width == 360 else f"{west} eastwards to {east}")
