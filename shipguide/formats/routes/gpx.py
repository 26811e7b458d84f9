"""GPX 1.0 and 1.1, with OpenCPN's planned speeds and times."""

from dataclasses import replace
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.guidance.voyage.route import Route, Waypoint
from shipguide.sea.forecast import time_text

_SAME_TIME = timedelta(minutes=15)
_SHIP_SPEEDS_KN = (1.0, 45.0)


def gpx_routes(root: Element, origin: str) -> list[Route]:
    """The routes; failing those the tracks; failing those the loose waypoints, in their order."""
    kinds = {
        name: [(holder, points) for holder in holders if (points := holder.findall(path))]
        for name, holders, path in (
            ("route", root.findall("rte"), "rtept"),
            ("track", root.findall("trk"), "trkseg/trkpt"),
            ("loose waypoint", [root], "wpt"),
        )
    }
    for name, filled in kinds.items():
        if filled:
            values.require_routes(len(filled), origin)
            unused = tuple(f"the {other}s" for other in kinds if other != name and kinds[other])
            routes = (_route(holder, points, origin) for holder, points in filled)
            return [replace(route, unused=(*route.unused, *unused)) for route in routes]
    raise InputError(f"{origin}: holds no route, track or waypoints")


def _route(holder: Element, points: list[Element], origin: str) -> Route:
    values.require_count(len(points), origin)
    assumed = {"GPX states no kind of leg: all are taken as rhumb lines."}
    usual_speed = values.speed_kn(holder.findtext("extensions/planned_speed", "").strip(), origin)
    departure = values.iso_time(holder.findtext("extensions/planned_departure"), origin, assumed)
    # On a route's point, <time> is mostly when the mark was made. Only a track's says when the ship is there.
    is_track, waypoints = holder.tag == "trk", []
    for number, point in enumerate(points, 1):
        place, found = f"{origin}: point {number}", point.find("extensions/rte_properties")
        planned = {} if found is None else found.attrib
        etd = values.iso_time(point.findtext("time") if is_track else planned.get("etd"), place, assumed)
        waypoints.append(
            Waypoint(
                *values.position(point.get("lat", ""), point.get("lon", ""), place),
                name=point.findtext("name", "").strip(),
                speed_kn=values.speed_kn(planned.get("planned_speed"), place) or usual_speed,
                etd=etd,
            )
        )
    route = Route(holder.findtext("name", "").strip(), _leaving(waypoints, departure, assumed))
    if not is_track and any(point.findtext("time") for point in points):
        if _are_sailed(route, points):
            assumed.add(
                "The points' <time> is not used, though it looks like a schedule: give the departure and speed."
            )
        else:
            route = replace(route, unused=("the points' <time>",))
    return replace(route, assumed=tuple(sorted(assumed)))


def _leaving(waypoints: list[Waypoint], departure: datetime | None, assumed: set[str]) -> tuple[Waypoint, ...]:
    """OpenCPN keeps the points' old ETDs when the planned departure is changed."""
    first = waypoints[0].etd
    if departure and first and abs(shift := departure - first) > _SAME_TIME:
        hours = abs(shift.total_seconds()) / 3600
        span = f"{hours / 24:.0f} days" if hours >= 48 else f"{hours:.1f} h"
        assumed.add(
            f"The points' ETDs are {span} {'earlier' if departure > first else 'later'} than the planned departure, "
            f"{time_text(departure)}. That is used, and they are moved with it."
        )
        return tuple(replace(point, etd=point.etd and point.etd + shift) for point in waypoints)
    return (replace(waypoints[0], etd=first or departure), *waypoints[1:])


def _are_sailed(route: Route, points: list[Element]) -> bool:
    """Whether a ship could go from the first point's <time> to the last's."""
    try:
        first, last = (values.iso_time(points[n].findtext("time"), "", set()) for n in (0, -1))
    except InputError:
        return False
    hours = (last - first).total_seconds() / 3600 if first and last else 0.0
    return _SHIP_SPEEDS_KN[0] * hours < route.length_nm < _SHIP_SPEEDS_KN[1] * hours
