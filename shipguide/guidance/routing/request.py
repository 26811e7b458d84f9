"""What a search for a route is asked, and what it answers."""

import math
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from shipguide.base.errors import InputError, require_range
from shipguide.guidance.grounds import Grounds
from shipguide.guidance.routing.track import Track
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.passage import Passage
from shipguide.guidance.voyage.plan import MAX_SCAN_H, Voyage
from shipguide.guidance.voyage.route import Position, Route
from shipguide.guidance.voyage.trespass import narrows_of, trespasses_of
from shipguide.sea.forecast import Forecast, time_text, utc
from shipguide.sea.places import distances_nm

MIN_SPEED_KN = 1.0
SAME_PLACE_NM = 5.0


@dataclass(frozen=True)
class Request:
    """`speed_kn` is the highest to plan with. A time with no zone is UTC.

    Within `pilotage_nm` of either end the clearance is waived, and land in the forecast is not judged. The result is
    compared with the `planned` route, or else with the shortest way. If none is safe, departures up to `scan_h` later
    are tried. The planned route's legs in confined waters are kept. `ClosedArea.named` shuts a canal or strait.
    """

    start: Position
    end: Position
    departure: datetime
    speed_kn: float
    arrival: datetime | None = None
    clearance_nm: float | None = None
    pilotage_nm: float = 30.0
    closed: tuple[ClosedArea, ...] = ()
    planned: Route | None = None
    scan_h: float = 48.0
    step_h: float = 3.0
    grounds: Grounds = field(default_factory=Grounds)  # as in `Plan`
    polar_waters: bool = False  # whether they, and those where ice is usual, may be entered


@dataclass(frozen=True, eq=False)
class Routing:
    """`found` is only the least bad unless it is acceptable. Its `plan.route`, and `later`'s, has the schedule."""

    request: Request
    found: Voyage
    shortest: Track  # the shortest way, to compare with. It has had no passage check
    clearance_nm: float
    planned: Voyage | None = None
    later: Voyage | None = None  # acceptable throughout
    later_tried: tuple[datetime, ...] = ()
    notes: tuple[str, ...] = ()
    is_judged_again: bool = False  # under other inputs than those of the search

    @property
    def route(self) -> Route:
        return self.found.plan.route

    @property
    def acceptable(self) -> bool | None:
        return self.found.passage.acceptable

    @property
    def passages(self) -> tuple[str, ...]:
        """The names of the canals and straits that the found route takes, in order."""
        return tuple(each.name for each in narrows_of(self.found.passage.legs))

    @property
    def late_h(self) -> float:
        return hours_late(self.found.passage, self.request)

    @property
    def has_planned_ends(self) -> bool:
        """Whether there is a planned route between the same places, so that the two can be compared."""
        if self.planned is None:
            return False
        legs, request = self.planned.passage.legs, self.request
        pairs = ((request.start, legs[0].start), (request.end, legs[-1].end))
        return all(distances_nm(own, *np.array([other]).T)[0] <= SAME_PLACE_NM for own, other in pairs)

    @property
    def planned_enters_closed(self) -> bool:
        return self.planned is not None and bool(trespasses_of(self.planned.passage.legs, self.request.closed).closed)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.notes, *self.found.warnings)


def checked(request: Request, forecast: Forecast) -> Request:
    """With its times in UTC and its longitudes from −180 to 180. Raises `InputError` if it cannot be met."""
    require_range("the speed", request.speed_kn, MIN_SPEED_KN, 100.0, "kn")
    require_range("the scan of departures", request.scan_h, 0.0, MAX_SCAN_H, "hours")
    require_range("the year of departure", request.departure.year, 1900, 2200)
    departure, arrival = utc(request.departure), request.arrival and utc(request.arrival)
    if arrival and arrival <= departure:
        raise InputError(f"the arrival, {time_text(arrival)}, is not after the departure, {time_text(departure)}")
    if forecast.times and departure > forecast.times[-1]:
        last = time_text(forecast.times[-1])
        raise InputError(f"{forecast.origin}: ends at {last}, before the departure at {time_text(departure)}")
    start, end = (
        (lat, math.remainder(lon, 360.0) if abs(lon) <= 360 else lon) for lat, lon in (request.start, request.end)
    )
    return replace(request, start=start, end=end, departure=departure, arrival=arrival)


def hours_late(passage: Passage, request: Request) -> float:
    return max((passage.arrival - request.arrival) / timedelta(hours=1), 0.0) if request.arrival else 0.0
