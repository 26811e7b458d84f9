"""Changing a route by hand or by a remedy. A changed route keeps its departure, speeds and stays, and no other time."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from shipguide.base.errors import InputError
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.voyage.route import (
    MARKS,
    MAX_LATITUDE_DEG,
    Leg,
    Position,
    Route,
    Waypoint,
    marked,
    wrapped_deg,
)

_EDITED = " (edited)"


def changed(route: Route, index: int, **figures: Any) -> Route:
    """With other figures for one waypoint, as `Waypoint` names them."""
    points = _plain(route, route.legs)
    points[index] = replace(points[index], **figures)
    return _edited(route, points)


def moved(route: Route, index: int, place: Position) -> Route:
    lat, lon = _on_earth(place)
    return changed(route, index, lat=lat, lon=lon)


def inserted(route: Route, index: int, place: Position, speed_kn: float | None = None) -> Route:
    """With a waypoint before the one at `index`, or after the last. Its leg is like the one that it splits or follows.

    `speed_kn` is for the first leg of a route that has none yet.
    """
    points = _plain(route, route.legs)
    like = points[min(index, len(points) - 1)] if len(points) > 1 else Waypoint(0.0, 0.0, speed_kn=speed_kn)
    points.insert(index, Waypoint(*_on_earth(place), "", like.great_circle, like.speed_kn))
    return _edited(route, points)


def removed(route: Route, index: int) -> Route:
    if len(route.waypoints) <= 2:
        raise InputError("a route needs two waypoints; move this one, or add another first")
    points = _plain(route, route.legs)
    del points[index]
    if not index:
        points[0] = replace(_bare(points[0]), etd=route.departure)
    return _edited(route, points)


def at_speed(route: Route, speed_kn: float) -> Route:
    """With one speed on every leg."""
    return _edited(route, [replace(each, speed_kn=speed_kn) for each in _plain(route, route.legs)])


def remedied(voyage: Voyage, remedy: Remedy) -> Route:
    """Its own speeds and departure give the remedy's passage."""
    route, legs = voyage.plan.route, remedy.passage.legs
    known = {(each.lat, each.lon): each for each in route.waypoints}

    def at(place: Position, index: int) -> Waypoint:
        """A round trip has two waypoints in one place, so the leg's own comes first."""
        own = (each for each in route.waypoints[index : index + 1] if (each.lat, each.lon) == place)
        return _bare(next(own, known.get(place, Waypoint(*place))))

    points = [replace(at(legs[0].start, legs[0].number - 1), etd=voyage.passage.departure)]
    points[0] = replace(points[0], stay_h=route.waypoints[0].stay_h)
    if legs[0].wait_h:  # a stay at the first waypoint follows the departure only if that is repeated
        points.append(replace(points[0], etd=None, stay_h=0.0))
    for leg in legs:
        if leg.wait_h:
            points[-1] = replace(points[-1], stay_h=leg.wait_h, etd=leg.due, keeps_etd=leg.due is not None)
        points.append(replace(at(leg.end, leg.number), great_circle=leg.great_circle, speed_kn=leg.speed_kn))
    points[-1] = replace(points[-1], stay_h=route.last_stay_h)
    return _edited(route, points)


def scheduled(voyage: Voyage) -> Route:
    """As it was judged, to be written: with its speeds and times, and a name that says if it is not safe."""
    route, passage = voyage.plan.route, voyage.passage
    first, *rest = _plain(route, passage.legs)
    due = arrivals(voyage)
    points = (replace(first, etd=passage.departure), *(replace(at, eta=due.get(n)) for n, at in enumerate(rest, 1)))
    return Route(marked(route.name, MARKS[passage.verdict]), points, rtz=route.rtz)


def arrivals(voyage: Voyage) -> dict[int, datetime]:
    """At each waypoint that ends a leg, by its index."""
    return {step.leg: step.time for step in voyage.passage.moments}


def unmarked(name: str) -> str:
    """A verdict in a name is of another check."""
    return marked(name, "")


def _bare(point: Waypoint) -> Waypoint:
    """The same waypoint, with no leg and no times."""
    return Waypoint(point.lat, point.lon, point.name, rtz_index=point.rtz_index)


def _on_earth(place: Position) -> Position:
    return round(min(max(place[0], -MAX_LATITUDE_DEG), MAX_LATITUDE_DEG), 5), round(wrapped_deg(place[1]), 5)


def _plain(route: Route, legs: Sequence[Leg]) -> list[Waypoint]:
    """The same waypoints, with the legs' speeds and stays in place of the times that implied them."""
    by_number, speed_kn = {leg.number: leg for leg in legs}, None
    points = [replace(each, eta=None, etd=None, stay_h=0.0, keeps_etd=False) for each in route.waypoints]
    for n, point in enumerate(route.waypoints[1:], 1):
        leg = by_number.get(n)
        speed_kn = (leg or point).speed_kn or speed_kn
        points[n] = replace(points[n], speed_kn=speed_kn)
        if leg and leg.wait_h:
            points[n - 1] = replace(points[n - 1], stay_h=leg.wait_h, etd=leg.due, keeps_etd=leg.due is not None)
    if points:
        points[0] = replace(points[0], etd=route.departure, stay_h=route.waypoints[0].stay_h)
    if legs:
        points[-1] = replace(points[-1], stay_h=route.last_stay_h)
    return points


def _edited(route: Route, points: Sequence[Waypoint]) -> Route:
    name = unmarked(route.name).removesuffix(_EDITED) + _EDITED
    return replace(route, name=name, waypoints=tuple(points))
