"""The voyage's slow work, and what it is given. The readers and the router are slow to import, so that is done here."""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from shipguide.base.errors import InputError
from shipguide.guidance.advice import Advice, withhold
from shipguide.guidance.grounds import Grounds
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.routing.waters import MAX_CLOSED_AREAS, ClosedArea
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.passage import Step
from shipguide.guidance.voyage.plan import Plan, Progress, Voyage, check_voyage, passage_only
from shipguide.guidance.voyage.rest_of_route import route_from
from shipguide.guidance.voyage.route import Route
from shipguide.sea.coast import land_rings
from shipguide.sea.forecast import CURRENT_WITHIN, Forecast
from shipguide.store.voyage import Closed, Draft
from shipguide.watch.entries import typed_number
from shipguide.watch.tasks import Cancelled, FileStamps

if TYPE_CHECKING:
    from shipguide.guidance.routing.planner import Routing, Searching

MakeJudge = Callable[[], Judge]


class Opened(NamedTuple):
    """A route, and the names of all in its file."""

    route: Route
    names: tuple[str, ...]


class Waters(NamedTuple):
    """What every passage is judged in."""

    forecast: Forecast
    closed: tuple[Closed, ...]
    grounds: Grounds

    def applied_to(self, plan: Plan) -> Plan:
        return replace(plan, closed=_areas(self.closed), grounds=self.grounds)


class Orders(NamedTuple):
    """A route, and how it is to be sailed."""

    route: Route
    speed_kn: float | None
    pilotage_nm: float | None
    departure: str  # as typed; with none, the route's own applies, or else the present
    whole: Route | None = None  # if she is under way on it, and `route` is its rest from her position

    @classmethod
    def of(cls, route: Route, draft: Draft, whole: Route | None = None) -> Orders:
        try:
            speed_kn = typed_number("the speed", draft.speed)
        except InputError as error:
            raise InputError(f"{error}; leave it empty for the route's own speeds") from error
        return cls(route, speed_kn, typed_number("the pilotage", draft.pilotage), draft.departure.strip(), whole)

    @property
    def as_entered(self) -> Orders:
        """What does not change as she sails on."""
        return self._replace(route=self.whole) if self.whole else self

    @property
    def leaves_now(self) -> bool:
        return not self.departure and self.route.departure is None

    def leaving(self, forecast: Forecast | None) -> datetime:
        """The time of departure. "Now" is the first step of a forecast that is about to begin."""
        from shipguide.formats.routes.values import departure_time

        time = departure_time(self.departure, "the departure") if self.departure else self.route.departure
        if time and not self.whole:
            return time
        now = time or datetime.now(UTC)
        first = next(iter(forecast.times if forecast else ()), now)
        return first if now < first <= now + CURRENT_WITHIN else now.replace(second=0, microsecond=0)


def opened_route(path: Path, number: int, cancelled: Cancelled) -> Generator[FileStamps | Opened, None, None]:
    from shipguide.formats.routes import chosen_route, read_routes

    yield FileStamps.of([path])
    land_rings()  # for the chart, which would read them on the window's thread
    routes = read_routes(path)
    yield Opened(chosen_route(routes, path, str(number)), tuple(each.name for each in routes))


def areas_in(path: Path, cancelled: Cancelled) -> Generator[list[Closed], None, None]:
    """Each route in the file is the corners of an area."""
    from shipguide.formats.routes import read_routes

    areas = [(each.name, tuple((at.lat, at.lon) for at in each.waypoints)) for each in read_routes(path)]
    if len(areas) > MAX_CLOSED_AREAS:
        raise InputError(f"{path}: has {len(areas)} areas, and at most {MAX_CLOSED_AREAS} can be closed")
    for name, corners in areas:
        try:
            ClosedArea(corners)
        except InputError as error:
            raise InputError(f"{path}: '{name}': {error}") from error
    yield areas


def plan_of(waters: Waters, orders: Orders) -> Plan:
    plan = Plan(orders.route, orders.leaving(waters.forecast), orders.speed_kn, pilotage_nm=orders.pilotage_nm or 0.0)
    return waters.applied_to(plan)


def checks(
    judge: MakeJudge, scan_h: float | None, rules: Rules, waters: Waters, orders: Orders, cancelled: Cancelled
) -> Generator[Progress, None, None]:
    yield from check_voyage(rules, replace(plan_of(waters, orders), scan_h=scan_h), waters.forecast, judge(), cancelled)


def passages(
    judge: MakeJudge, rules: Callable[[], Rules], plan: Plan, waters: Waters, cancelled: Cancelled
) -> Generator[Voyage, None, None]:
    yield passage_only(rules(), waters.applied_to(plan), waters.forecast, judge(), cancelled)


def searches(
    judge: MakeJudge, rules: Rules, waters: Waters, orders: Orders, draft: Draft, cancelled: Cancelled
) -> Generator[Searching, None, None]:
    """The highest speed is the one typed, or else the planned route's, or else the service speed."""
    from shipguide.formats.routes.values import departure_time
    from shipguide.guidance.routing.planner import Request, find_route

    planned, speed_kn, arrival = orders.route, orders.speed_kn, draft.arrival.strip()
    if not judge().is_prepared(rules.condition):
        raise InputError("this loading is not prepared yet; see Prepare this loading on Bridge, and try again then")
    own_kn = max(leg.speed_kn or 0.0 for leg in planned.legs) or rules.condition.ship.service_speed_kn
    request = Request(
        planned.legs[0].start,
        planned.legs[-1].end,
        orders.leaving(waters.forecast),
        own_kn if speed_kn is None else speed_kn,
        departure_time(arrival, "the arrival") if arrival else None,
        typed_number("the clearance", draft.clearance),
        closed=_areas(waters.closed),
        planned=amending.at_speed(planned, speed_kn) if speed_kn else planned,
        grounds=waters.grounds,
        polar_waters=draft.polar_waters,
    )
    if orders.pilotage_nm is not None:
        request = replace(request, pilotage_nm=orders.pilotage_nm)
    if orders.whole:  # she cannot put off her departure from the open sea
        request = replace(request, scan_h=0.0)
    yield from find_route(rules, request, waters.forecast, judge(), cancelled)


def routings(
    judge: MakeJudge, routing: Routing, rules: Rules, waters: Waters, orders: Orders, cancelled: Cancelled
) -> Generator[Routing, None, None]:
    """A found route, judged again: from her position, if she is under way."""
    from shipguide.guidance.routing.planner import judged_again

    request = replace(routing.request, departure=orders.leaving(waters.forecast), grounds=waters.grounds)
    if orders.whole:
        request = replace(request, start=orders.route.legs[0].start)

        def rest(voyage: Voyage) -> Voyage:
            route = route_from(voyage.plan.route, request.start, request.departure)
            return replace(voyage, plan=replace(voyage.plan, route=route))

        routing = replace(routing, found=rest(routing.found), planned=routing.planned and rest(routing.planned))
    yield judged_again(replace(routing, request=request), rules, waters.forecast, judge(), cancelled)


def polars(judge: MakeJudge, rules: Rules, step: Step, cancelled: Cancelled) -> Generator[Advice, None, None]:
    assert step.sea is not None
    for advice in judge().answers(
        rules.at(step.time).situation(step.sea, step.course_deg, step.speed_kn), cancelled=cancelled
    ):
        yield withhold(advice, step.withheld)


def _areas(closed: tuple[Closed, ...]) -> tuple[ClosedArea, ...]:
    return tuple(ClosedArea(corners, name) for name, corners in closed)
