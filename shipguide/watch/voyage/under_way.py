"""Following the ship along the planned route, so that the voyage is judged from where she is."""

from contextlib import suppress
from datetime import datetime, timedelta

from shipguide.base.errors import InputError
from shipguide.guidance.voyage.rest_of_route import ON_ROUTE_NM, route_from
from shipguide.guidance.voyage.route import Route
from shipguide.watch.forecast_feed import JUMP_NM, apart_nm
from shipguide.watch.state import OwnShip

NOW_LASTS = timedelta(minutes=30)  # a passage that leaves "now" is then judged again
MAKES_WAY_KN = 1.0


class UnderWay:
    """The route is cut anew after `NOW_LASTS` or `JUMP_NM`, and no sooner, since each cut is a new check."""

    def __init__(self) -> None:
        self._cut: tuple[Route, OwnShip, datetime] | None = None
        self._rest: Route | None = None

    def rest_of(self, route: Route | None, ship: OwnShip | None, now: datetime) -> Route | None:
        """None unless she is under way on it. Stopped near either end, she is in port; elsewhere she is hove to."""
        if not (route and route.legs and ship) or _is_in_port(route, ship):
            self._cut = self._rest = None
            return None
        _, there, since = self._cut or (None, ship, now)
        if abs(now - since) > NOW_LASTS or apart_nm(ship.position, there.position) > JUMP_NM:
            there, since = ship, now
        if (route, there, since) != self._cut:
            self._cut, self._rest = (route, there, since), None
            course_deg = there.steering[0] if there.steering and _makes_way(there) else None
            with suppress(InputError):
                self._rest = route_from(route, there.position, since.replace(second=0, microsecond=0), course_deg)
        return self._rest


def _makes_way(ship: OwnShip) -> bool:
    return ship.steering is not None and ship.steering[1] >= MAKES_WAY_KN


def _is_in_port(route: Route, ship: OwnShip) -> bool:
    ends = route.legs[0].start, route.legs[-1].end
    return not _makes_way(ship) and any(apart_nm(ship.position, end) <= ON_ROUTE_NM for end in ends)
